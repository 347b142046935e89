"""A wheel beside today's practice, beside a changed line, and beside other cycle lengths."""
