BEGIN TRANSACTION;
CREATE TABLE plan_alert (
	run_id INTEGER NOT NULL, 
	row_no INTEGER NOT NULL, 
	kind VARCHAR(64) NOT NULL, 
	model VARCHAR(255), 
	message TEXT NOT NULL, 
	quantity DOUBLE, 
	occurs_local DATETIME, 
	occurs_at DATETIME, 
	PRIMARY KEY (run_id, row_no), 
	FOREIGN KEY(run_id) REFERENCES plan_run (id)
);
INSERT INTO "plan_alert" VALUES(1,1,'stock_out','B','B runs out.',2.5,'2027-01-04 09:00:00','2027-01-04 08:00:00');
INSERT INTO "plan_alert" VALUES(1,2,'high_load',NULL,'Busy.',NULL,NULL,NULL);
INSERT INTO "plan_alert" VALUES(2,1,'stock_out','B','B runs out.',2.5,'2027-01-11 09:00:00','2027-01-11 08:00:00');
INSERT INTO "plan_alert" VALUES(2,2,'high_load',NULL,'Busy.',NULL,NULL,NULL);
INSERT INTO "plan_alert" VALUES(3,1,'stock_out','B','B runs out.',2.5,'2027-01-18 09:00:00','2027-01-18 08:00:00');
INSERT INTO "plan_alert" VALUES(3,2,'high_load',NULL,'Busy.',NULL,NULL,NULL);
INSERT INTO "plan_alert" VALUES(6,1,'stock_out','ä','ä runs out.',2.5,'2027-02-01 09:00:00','2027-02-01 08:00:00');
INSERT INTO "plan_alert" VALUES(6,2,'high_load',NULL,'Busy.',NULL,NULL,NULL);
CREATE TABLE plan_campaign (
	run_id INTEGER NOT NULL, 
	sequence_no INTEGER NOT NULL, 
	model VARCHAR(255) NOT NULL, 
	quantity BIGINT NOT NULL, 
	starts_local DATETIME NOT NULL, 
	ends_local DATETIME NOT NULL, 
	from_model VARCHAR(255), 
	changeover_hours DOUBLE NOT NULL, 
	changeover_cost NUMERIC(28, 2) NOT NULL, 
	is_running BOOLEAN NOT NULL, 
	units_on_line BIGINT NOT NULL, 
	is_frozen BOOLEAN NOT NULL, 
	is_off_wheel BOOLEAN NOT NULL, 
	starts_at DATETIME NOT NULL, 
	ends_at DATETIME NOT NULL, 
	PRIMARY KEY (run_id, sequence_no), 
	FOREIGN KEY(run_id) REFERENCES plan_run (id)
);
INSERT INTO "plan_campaign" VALUES(1,1,'A',15,'2027-01-04 06:00:00','2027-01-04 20:00:00','B',0.5,200,1,2,1,0,'2027-01-04 05:00:00','2027-01-04 19:00:00');
INSERT INTO "plan_campaign" VALUES(1,2,'B',21,'2027-01-04 18:00:00','2027-01-05 16:00:00','A',0.5,200,0,0,0,0,'2027-01-04 17:00:00','2027-01-05 15:00:00');
INSERT INTO "plan_campaign" VALUES(2,1,'A',15,'2027-01-11 06:00:00','2027-01-11 20:00:00','B',0.5,200,1,2,1,0,'2027-01-11 05:00:00','2027-01-11 19:00:00');
INSERT INTO "plan_campaign" VALUES(2,2,'B',21,'2027-01-11 18:00:00','2027-01-12 16:00:00','A',0.5,200,0,0,0,0,'2027-01-11 17:00:00','2027-01-12 15:00:00');
INSERT INTO "plan_campaign" VALUES(3,1,'A',15,'2027-01-18 06:00:00','2027-01-18 20:00:00','B',0.5,200,1,2,1,0,'2027-01-18 05:00:00','2027-01-18 19:00:00');
INSERT INTO "plan_campaign" VALUES(3,2,'B',21,'2027-01-18 18:00:00','2027-01-19 16:00:00','A',0.5,200,0,0,0,0,'2027-01-18 17:00:00','2027-01-19 15:00:00');
INSERT INTO "plan_campaign" VALUES(6,1,'Ä',15,'2027-02-01 06:00:00','2027-02-01 20:00:00','ä',0.5,200,1,2,1,0,'2027-02-01 05:00:00','2027-02-01 19:00:00');
INSERT INTO "plan_campaign" VALUES(6,2,'ä',21,'2027-02-01 18:00:00','2027-02-02 16:00:00','Ä',0.5,200,0,0,0,0,'2027-02-01 17:00:00','2027-02-02 15:00:00');
CREATE TABLE plan_chain (
	id INTEGER NOT NULL, 
	run_id INTEGER NOT NULL, 
	event_no INTEGER NOT NULL, 
	hash VARCHAR(64) NOT NULL, 
	PRIMARY KEY (id)
);
INSERT INTO "plan_chain" VALUES(1,6,8,'2d3f235bb05d5338a7c8c05457a09bfbc11b90eb0b46ef8a6663112538260286');
CREATE TABLE plan_change (
	run_id INTEGER NOT NULL, 
	row_no INTEGER NOT NULL, 
	message TEXT NOT NULL, 
	PRIMARY KEY (run_id, row_no), 
	FOREIGN KEY(run_id) REFERENCES plan_run (id)
);
INSERT INTO "plan_change" VALUES(1,1,'A starts 2 h later.');
INSERT INTO "plan_change" VALUES(2,1,'A starts 2 h later.');
INSERT INTO "plan_change" VALUES(3,1,'A starts 2 h later.');
INSERT INTO "plan_change" VALUES(6,1,'Ä starts 2 h later.');
CREATE TABLE plan_cost (
	run_id INTEGER NOT NULL, 
	row_no INTEGER NOT NULL, 
	kind VARCHAR(64) NOT NULL, 
	scope VARCHAR(64) NOT NULL, 
	model VARCHAR(255) NOT NULL, 
	part VARCHAR(255), 
	from_model VARCHAR(255), 
	currency VARCHAR(255) NOT NULL, 
	cost_per_hour NUMERIC(28, 6) NOT NULL, 
	cost_per_cycle NUMERIC(28, 2) NOT NULL, 
	cost_per_year NUMERIC(28, 2) NOT NULL, 
	PRIMARY KEY (run_id, row_no), 
	FOREIGN KEY(run_id) REFERENCES plan_run (id)
);
INSERT INTO "plan_cost" VALUES(1,1,'changeover','wheel','A',NULL,'B','EUR',4,200,9362);
INSERT INTO "plan_cost" VALUES(1,2,'changeover','wheel','B',NULL,'A','EUR',4,200,9362);
INSERT INTO "plan_cost" VALUES(1,3,'changeover','off_wheel','C',NULL,NULL,'EUR',0.033333,1.67,78.02);
INSERT INTO "plan_cost" VALUES(1,4,'finished_stock','wheel','A',NULL,NULL,'EUR',1.902034,95.1,4451.71);
INSERT INTO "plan_cost" VALUES(1,5,'finished_stock','safety_stock','A',NULL,NULL,'EUR',1.333333,66.67,3120.67);
INSERT INTO "plan_cost" VALUES(1,6,'finished_stock','wheel','B',NULL,NULL,'EUR',6.516573,325.83,15252.04);
INSERT INTO "plan_cost" VALUES(1,7,'finished_stock','off_wheel','C',NULL,NULL,'EUR',2.097422,104.87,4909.01);
INSERT INTO "plan_cost" VALUES(1,8,'part_stock','wheel','A','axle',NULL,'EUR',0.603739,30.18,1413.05);
INSERT INTO "plan_cost" VALUES(1,9,'part_stock','wheel','B','axle',NULL,'EUR',0.211563,10.58,495.16);
INSERT INTO "plan_cost" VALUES(2,1,'changeover','wheel','A',NULL,'B','EUR',3.636364,200,8510.91);
INSERT INTO "plan_cost" VALUES(2,2,'changeover','wheel','B',NULL,'A','EUR',3.636364,200,8510.91);
INSERT INTO "plan_cost" VALUES(2,3,'changeover','off_wheel','C',NULL,NULL,'EUR',0.033333,1.83,78.02);
INSERT INTO "plan_cost" VALUES(2,4,'finished_stock','wheel','A',NULL,NULL,'EUR',2.09328,115.13,4899.32);
INSERT INTO "plan_cost" VALUES(2,5,'finished_stock','safety_stock','A',NULL,NULL,'EUR',1.333333,73.33,3120.67);
INSERT INTO "plan_cost" VALUES(2,6,'finished_stock','wheel','B',NULL,NULL,'EUR',7.205485,396.3,16864.44);
INSERT INTO "plan_cost" VALUES(2,7,'finished_stock','off_wheel','C',NULL,NULL,'EUR',2.097422,115.36,4909.01);
INSERT INTO "plan_cost" VALUES(2,8,'part_stock','wheel','A','axle',NULL,'EUR',0.649263,35.71,1519.6);
INSERT INTO "plan_cost" VALUES(2,9,'part_stock','wheel','B','axle',NULL,'EUR',0.228473,12.57,534.74);
INSERT INTO "plan_cost" VALUES(3,1,'changeover','wheel','A',NULL,'B','EUR',3.333333,200,7801.67);
INSERT INTO "plan_cost" VALUES(3,2,'changeover','wheel','B',NULL,'A','EUR',3.333333,200,7801.66);
INSERT INTO "plan_cost" VALUES(3,3,'changeover','off_wheel','C',NULL,NULL,'EUR',0.036667,2.2,85.82);
INSERT INTO "plan_cost" VALUES(3,4,'finished_stock','wheel','A',NULL,NULL,'EUR',2.435134,146.11,5699.43);
INSERT INTO "plan_cost" VALUES(3,5,'finished_stock','safety_stock','A',NULL,NULL,'EUR',1.333333,80,3120.67);
INSERT INTO "plan_cost" VALUES(3,6,'finished_stock','wheel','B',NULL,NULL,'EUR',8.202431,492.14,19197.79);
INSERT INTO "plan_cost" VALUES(3,7,'finished_stock','off_wheel','C',NULL,NULL,'EUR',2.097164,125.83,4908.41);
INSERT INTO "plan_cost" VALUES(3,8,'part_stock','wheel','A','axle',NULL,'EUR',0.725357,43.52,1697.7);
INSERT INTO "plan_cost" VALUES(3,9,'part_stock','wheel','B','axle',NULL,'EUR',0.262988,15.78,615.52);
INSERT INTO "plan_cost" VALUES(6,1,'changeover','wheel','Ä',NULL,'ä','EUR',4,200,9362);
INSERT INTO "plan_cost" VALUES(6,2,'changeover','wheel','ä',NULL,'Ä','EUR',4,200,9362);
INSERT INTO "plan_cost" VALUES(6,3,'changeover','off_wheel','C',NULL,NULL,'EUR',0.033333,1.67,78.02);
INSERT INTO "plan_cost" VALUES(6,4,'finished_stock','wheel','Ä',NULL,NULL,'EUR',1.902034,95.1,4451.71);
INSERT INTO "plan_cost" VALUES(6,5,'finished_stock','safety_stock','Ä',NULL,NULL,'EUR',1.333333,66.67,3120.67);
INSERT INTO "plan_cost" VALUES(6,6,'finished_stock','wheel','ä',NULL,NULL,'EUR',6.516573,325.83,15252.04);
INSERT INTO "plan_cost" VALUES(6,7,'finished_stock','off_wheel','C',NULL,NULL,'EUR',2.097422,104.87,4909.01);
INSERT INTO "plan_cost" VALUES(6,8,'part_stock','wheel','Ä','axle',NULL,'EUR',0.603739,30.18,1413.05);
INSERT INTO "plan_cost" VALUES(6,9,'part_stock','wheel','ä','axle',NULL,'EUR',0.211563,10.58,495.16);
CREATE TABLE plan_document (
	run_id INTEGER NOT NULL, 
	row_no INTEGER NOT NULL, 
	body TEXT NOT NULL, 
	PRIMARY KEY (run_id, row_no), 
	FOREIGN KEY(run_id) REFERENCES plan_run (id)
);
INSERT INTO "plan_document" VALUES(1,1,'{"format":1,"versions":{"taktwheel":"0.1.0","python":"3.11.7","highspy":"1.16.1","pyomo":"6.11.0","pyscipopt":"6.3.0","numpy":"2.4.6","holidays":"0.111","tzdata":"2026.6"},"line":"L1","currency":"EUR","timezone":"Europe/Berlin","hours_per_year":2340.5,"settings":{"plan":{"horizon_days":28}},"inputs":{"stock":{"A":7.0},"running":null},"origins":[{"dataset":"demand","key":"A","column":"demand_rate","value":0.3,"source":"orders","derivation":"12 orders"}],"problem":{"stations":3,"models":[{"name":"A","demand_rate":0.3,"cycle_time":0.79,"holding_cost":0.3333333333333333,"min_lot":null,"max_lot":null,"lot_multiple":1,"safety_stock":4.0,"on_wheel":null},{"name":"B","demand_rate":0.4137,"cycle_time":0.95,"holding_cost":1.1,"min_lot":5.0,"max_lot":null,"lot_multiple":1,"safety_stock":null,"on_wheel":null},{"name":"C","demand_rate":0.001,"cycle_time":1.2,"holding_cost":0.7,"min_lot":null,"max_lot":null,"lot_multiple":1,"safety_stock":null,"on_wheel":null}],"changeovers":[{"from_model":"A","to_model":"B","cost":200.0,"time":0.5,"forbidden":false},{"from_model":"A","to_model":"C","cost":200.0,"time":0.5,"forbidden":false},{"from_model":"B","to_model":"A","cost":200.0,"time":0.5,"forbidden":false},{"from_model":"B","to_model":"C","cost":200.0,"time":0.5,"forbidden":false},{"from_model":"C","to_model":"A","cost":200.0,"time":0.5,"forbidden":false},{"from_model":"C","to_model":"B","cost":200.0,"time":0.5,"forbidden":false}],"parts":[{"part":"axle","model":"A","per_unit":2.0,"holding_cost":0.05,"lead_time":8.0,"order_lead_time":0.0},{"part":"axle","model":"B","per_unit":3.0,"holding_cost":0.0071428571428571435,"lead_time":8.0,"order_lead_time":40.0}],"cycles":[],"max_cycle":null,"reserved":0.0},"solution":{"pricing":{"wheel":{"runs":[{"model":"A","lot":15.0,"idle":0.0},{"model":"B","lot":20.685000000000002,"idle":17.17925}],"off_wheel":[{"model":"C","lot":6.0,"reason":"rare"}]},"cycle_hours":50.0,"runs":[{"model":"A","lot":15.0,"idle":0.0,"start":0.0,"pure_start":19.57925,"pure_end":29.849249999999998,"end":32.249249999999996,"opening_stock":0.0},{"model":"B","lot":20.685000000000002,"idle":17.17925,"start":29.849249999999998,"pure_start":32.249249999999996,"pure_end":50.0,"end":69.57925,"opening_stock":0.0}],"costs":[{"kind":"changeover","scope":"wheel","model":"A","per_hour":4.0,"part":null,"from_model":"B"},{"kind":"changeover","scope":"wheel","model":"B","per_hour":4.0,"part":null,"from_model":"A"},{"kind":"changeover","scope":"off_wheel","model":"C","per_hour":0.03333333333333333,"part":null,"from_model":null},{"kind":"finished_stock","scope":"wheel","model":"A","per_hour":1.9020333333333337,"part":null,"from_model":null},{"kind":"finished_stock","scope":"safety_stock","model":"A","per_hour":1.3333333333333333,"part":null,"from_model":null},{"kind":"finished_stock","scope":"wheel","model":"B","per_hour":6.51657309875,"part":null,"from_model":null},{"kind":"finished_stock","scope":"off_wheel","model":"C","per_hour":2.0974216666666665,"part":null,"from_model":null},{"kind":"part_stock","scope":"wheel","model":"A","per_hour":0.60373875,"part":"axle","from_model":null},{"kind":"part_stock","scope":"wheel","model":"B","per_hour":0.21156322500000005,"part":"axle","from_model":null}]},"lower_bound":18.628197066375,"solve_seconds":0.25,"one_run_cost":null,"objective":null,"notes":["Made up."]},"choice":{"kept":true,"in_force_cost":20.697996740416666,"new_cost":20.4910167730125},"practice":{"description":"A:60 B:83","costs":{"changeover":2.0,"finished_stock":55.5,"part_stock":9.0},"assumptions":[]},"plan":{"as_of":"2027-01-04T05:00:00Z","frozen_until":"2027-01-05T05:00:00Z","horizon_end":"2027-02-01T05:00:00Z","opening_stock":{"A":7.0,"B":-1.5},"campaigns":[{"sequence_no":1,"model":"A","quantity":15,"on_line":2,"starts_at":"2027-01-04T05:00:00Z","pure_starts_at":"2027-01-04T07:00:00Z","pure_ends_at":"2027-01-04T17:00:00Z","ends_at":"2027-01-04T19:00:00.036000Z","from_model":"B","changeover_cost":200.0,"changeover_hours":0.5,"position":0,"frozen":true,"running":true,"supplies":[{"part":"axle","quantity":30.0,"release_at":"2027-01-03T21:00:00Z","needed_at":"2027-01-04T05:08:34.285714Z","carried_forward":true}]},{"sequence_no":2,"model":"B","quantity":21,"on_line":0,"starts_at":"2027-01-04T17:00:00Z","pure_starts_at":"2027-01-04T19:00:00Z","pure_ends_at":"2027-01-05T13:00:00Z","ends_at":"2027-01-05T15:00:00Z","from_model":"A","changeover_cost":200.0,"changeover_hours":0.5,"position":1,"frozen":false,"running":false,"supplies":[]}],"stock":[{"model":"A","day":"2027-01-04","quantity":12.3456789},{"model":"B","day":"2027-01-04","quantity":-1e-09}],"alerts":[{"kind":"stock_out","model":"B","message":"B runs out.","occurs_at":"2027-01-04T08:00:00Z","quantity":2.5},{"kind":"high_load","model":null,"message":"Busy.","occurs_at":null,"quantity":null}],"changes":["A starts 2 h later."],"notes":["No stock was given."]},"notes":["D has no demand."]}');
INSERT INTO "plan_document" VALUES(2,1,'{"format":1,"versions":{"taktwheel":"0.1.0","python":"3.11.7","highspy":"1.16.1","pyomo":"6.11.0","pyscipopt":"6.3.0","numpy":"2.4.6","holidays":"0.111","tzdata":"2026.6"},"line":"L1","currency":"EUR","timezone":"Europe/Berlin","hours_per_year":2340.5,"settings":{"plan":{"horizon_days":28}},"inputs":{"stock":{"A":7.0},"running":null},"origins":[{"dataset":"demand","key":"A","column":"demand_rate","value":0.3,"source":"orders","derivation":"12 orders"}],"problem":{"stations":3,"models":[{"name":"A","demand_rate":0.3,"cycle_time":0.79,"holding_cost":0.3333333333333333,"min_lot":null,"max_lot":null,"lot_multiple":1,"safety_stock":4.0,"on_wheel":null},{"name":"B","demand_rate":0.4137,"cycle_time":0.95,"holding_cost":1.1,"min_lot":5.0,"max_lot":null,"lot_multiple":1,"safety_stock":null,"on_wheel":null},{"name":"C","demand_rate":0.001,"cycle_time":1.2,"holding_cost":0.7,"min_lot":null,"max_lot":null,"lot_multiple":1,"safety_stock":null,"on_wheel":null}],"changeovers":[{"from_model":"A","to_model":"B","cost":200.0,"time":0.5,"forbidden":false},{"from_model":"A","to_model":"C","cost":200.0,"time":0.5,"forbidden":false},{"from_model":"B","to_model":"A","cost":200.0,"time":0.5,"forbidden":false},{"from_model":"B","to_model":"C","cost":200.0,"time":0.5,"forbidden":false},{"from_model":"C","to_model":"A","cost":200.0,"time":0.5,"forbidden":false},{"from_model":"C","to_model":"B","cost":200.0,"time":0.5,"forbidden":false}],"parts":[{"part":"axle","model":"A","per_unit":2.0,"holding_cost":0.05,"lead_time":8.0,"order_lead_time":0.0},{"part":"axle","model":"B","per_unit":3.0,"holding_cost":0.0071428571428571435,"lead_time":8.0,"order_lead_time":40.0}],"cycles":[],"max_cycle":null,"reserved":0.0},"solution":{"pricing":{"wheel":{"runs":[{"model":"A","lot":16.5,"idle":0.0},{"model":"B","lot":22.7535,"idle":19.029175}],"off_wheel":[{"model":"C","lot":6.0,"reason":"rare"}]},"cycle_hours":55.0,"runs":[{"model":"A","lot":16.5,"idle":0.0,"start":0.0,"pure_start":21.429174999999997,"pure_end":32.884175,"end":35.284175,"opening_stock":0.0},{"model":"B","lot":22.7535,"idle":19.029175,"start":32.884175,"pure_start":35.284175,"pure_end":55.0,"end":76.429175,"opening_stock":0.0}],"costs":[{"kind":"changeover","scope":"wheel","model":"A","per_hour":3.6363636363636362,"part":null,"from_model":"B"},{"kind":"changeover","scope":"wheel","model":"B","per_hour":3.6363636363636362,"part":null,"from_model":"A"},{"kind":"changeover","scope":"off_wheel","model":"C","per_hour":0.03333333333333333,"part":null,"from_model":null},{"kind":"finished_stock","scope":"wheel","model":"A","per_hour":2.093280303030303,"part":null,"from_model":null},{"kind":"finished_stock","scope":"safety_stock","model":"A","per_hour":1.3333333333333333,"part":null,"from_model":null},{"kind":"finished_stock","scope":"wheel","model":"B","per_hour":7.205484758624999,"part":null,"from_model":null},{"kind":"finished_stock","scope":"off_wheel","model":"C","per_hour":2.0974216666666665,"part":null,"from_model":null},{"kind":"part_stock","scope":"wheel","model":"A","per_hour":0.649262625,"part":"axle","from_model":null},{"kind":"part_stock","scope":"wheel","model":"B","per_hour":0.22847321250000002,"part":"axle","from_model":null}]},"lower_bound":18.821984854694318,"solve_seconds":0.25,"one_run_cost":null,"objective":null,"notes":["Made up."]},"choice":{"kept":true,"in_force_cost":20.913316505215906,"new_cost":20.70418334016375},"practice":{"description":"A:60 B:83","costs":{"changeover":2.0,"finished_stock":55.5,"part_stock":9.0},"assumptions":[]},"plan":{"as_of":"2027-01-11T05:00:00Z","frozen_until":"2027-01-12T05:00:00Z","horizon_end":"2027-02-08T05:00:00Z","opening_stock":{"A":7.0,"B":-1.5},"campaigns":[{"sequence_no":1,"model":"A","quantity":15,"on_line":2,"starts_at":"2027-01-11T05:00:00Z","pure_starts_at":"2027-01-11T07:00:00Z","pure_ends_at":"2027-01-11T17:00:00Z","ends_at":"2027-01-11T19:00:00.036000Z","from_model":"B","changeover_cost":200.0,"changeover_hours":0.5,"position":0,"frozen":true,"running":true,"supplies":[{"part":"axle","quantity":30.0,"release_at":"2027-01-10T21:00:00Z","needed_at":"2027-01-11T05:08:34.285714Z","carried_forward":true}]},{"sequence_no":2,"model":"B","quantity":21,"on_line":0,"starts_at":"2027-01-11T17:00:00Z","pure_starts_at":"2027-01-11T19:00:00Z","pure_ends_at":"2027-01-12T13:00:00Z","ends_at":"2027-01-12T15:00:00Z","from_model":"A","changeover_cost":200.0,"changeover_hours":0.5,"position":1,"frozen":false,"running":false,"supplies":[]}],"stock":[{"model":"A","day":"2027-01-11","quantity":12.3456789},{"model":"B","day":"2027-01-11","quantity":-1e-09}],"alerts":[{"kind":"stock_out","model":"B","message":"B runs out.","occurs_at":"2027-01-11T08:00:00Z","quantity":2.5},{"kind":"high_load","model":null,"message":"Busy.","occurs_at":null,"quantity":null}],"changes":["A starts 2 h later."],"notes":["No stock was given."]},"notes":["D has no demand."]}');
INSERT INTO "plan_document" VALUES(3,1,'{"format":1,"versions":{"taktwheel":"0.1.0","python":"3.11.7","highspy":"1.16.1","pyomo":"6.11.0","pyscipopt":"6.3.0","numpy":"2.4.6","holidays":"0.111","tzdata":"2026.6"},"line":"L1","currency":"EUR","timezone":"Europe/Berlin","hours_per_year":2340.5,"settings":{"plan":{"horizon_days":28}},"inputs":{"stock":{"A":7.0},"running":null},"origins":[{"dataset":"demand","key":"A","column":"demand_rate","value":0.3,"source":"orders","derivation":"12 orders"}],"problem":{"stations":3,"models":[{"name":"A","demand_rate":0.33,"cycle_time":0.79,"holding_cost":0.3333333333333333,"min_lot":null,"max_lot":null,"lot_multiple":1,"safety_stock":4.0,"on_wheel":null},{"name":"B","demand_rate":0.45507000000000003,"cycle_time":0.95,"holding_cost":1.1,"min_lot":5.0,"max_lot":null,"lot_multiple":1,"safety_stock":null,"on_wheel":null},{"name":"C","demand_rate":0.0011,"cycle_time":1.2,"holding_cost":0.7,"min_lot":null,"max_lot":null,"lot_multiple":1,"safety_stock":null,"on_wheel":null}],"changeovers":[{"from_model":"A","to_model":"B","cost":200.0,"time":0.5,"forbidden":false},{"from_model":"A","to_model":"C","cost":200.0,"time":0.5,"forbidden":false},{"from_model":"B","to_model":"A","cost":200.0,"time":0.5,"forbidden":false},{"from_model":"B","to_model":"C","cost":200.0,"time":0.5,"forbidden":false},{"from_model":"C","to_model":"A","cost":200.0,"time":0.5,"forbidden":false},{"from_model":"C","to_model":"B","cost":200.0,"time":0.5,"forbidden":false}],"parts":[{"part":"axle","model":"A","per_unit":2.0,"holding_cost":0.05,"lead_time":8.0,"order_lead_time":0.0},{"part":"axle","model":"B","per_unit":3.0,"holding_cost":0.0071428571428571435,"lead_time":8.0,"order_lead_time":40.0}],"cycles":[],"max_cycle":null,"reserved":0.0},"solution":{"pricing":{"wheel":{"runs":[{"model":"A","lot":19.8,"idle":0.0},{"model":"B","lot":27.3042,"idle":17.099009999999996}],"off_wheel":[{"model":"C","lot":6.0,"reason":"rare"}]},"cycle_hours":60.0,"runs":[{"model":"A","lot":19.8,"idle":0.0,"start":0.0,"pure_start":19.499009999999995,"pure_end":33.561009999999996,"end":35.961009999999995,"opening_stock":0.0},{"model":"B","lot":27.3042,"idle":17.099009999999996,"start":33.561009999999996,"pure_start":35.961009999999995,"pure_end":60.0,"end":79.49901,"opening_stock":0.0}],"costs":[{"kind":"changeover","scope":"wheel","model":"A","per_hour":3.3333333333333335,"part":null,"from_model":"B"},{"kind":"changeover","scope":"wheel","model":"B","per_hour":3.3333333333333335,"part":null,"from_model":"A"},{"kind":"changeover","scope":"off_wheel","model":"C","per_hour":0.03666666666666667,"part":null,"from_model":null},{"kind":"finished_stock","scope":"wheel","model":"A","per_hour":2.4351344444444445,"part":null,"from_model":null},{"kind":"finished_stock","scope":"safety_stock","model":"A","per_hour":1.3333333333333333,"part":null,"from_model":null},{"kind":"finished_stock","scope":"wheel","model":"B","per_hour":8.202430584718332,"part":null,"from_model":null},{"kind":"finished_stock","scope":"off_wheel","model":"C","per_hour":2.0971638333333327,"part":null,"from_model":null},{"kind":"part_stock","scope":"wheel","model":"A","per_hour":0.725356665,"part":"axle","from_model":null},{"kind":"part_stock","scope":"wheel","model":"B","per_hour":0.2629882035000001,"part":"axle","from_model":null}]},"lower_bound":19.583766357896497,"solve_seconds":0.25,"one_run_cost":null,"objective":null,"notes":["Made up."]},"choice":{"kept":true,"in_force_cost":21.759740397662775,"new_cost":21.542142993686145},"practice":{"description":"A:60 B:83","costs":{"changeover":2.0,"finished_stock":55.5,"part_stock":9.0},"assumptions":[]},"plan":{"as_of":"2027-01-18T05:00:00Z","frozen_until":"2027-01-19T05:00:00Z","horizon_end":"2027-02-15T05:00:00Z","opening_stock":{"A":7.0,"B":-1.5},"campaigns":[{"sequence_no":1,"model":"A","quantity":15,"on_line":2,"starts_at":"2027-01-18T05:00:00Z","pure_starts_at":"2027-01-18T07:00:00Z","pure_ends_at":"2027-01-18T17:00:00Z","ends_at":"2027-01-18T19:00:00.036000Z","from_model":"B","changeover_cost":200.0,"changeover_hours":0.5,"position":0,"frozen":true,"running":true,"supplies":[{"part":"axle","quantity":30.0,"release_at":"2027-01-17T21:00:00Z","needed_at":"2027-01-18T05:08:34.285714Z","carried_forward":true}]},{"sequence_no":2,"model":"B","quantity":21,"on_line":0,"starts_at":"2027-01-18T17:00:00Z","pure_starts_at":"2027-01-18T19:00:00Z","pure_ends_at":"2027-01-19T13:00:00Z","ends_at":"2027-01-19T15:00:00Z","from_model":"A","changeover_cost":200.0,"changeover_hours":0.5,"position":1,"frozen":false,"running":false,"supplies":[]}],"stock":[{"model":"A","day":"2027-01-18","quantity":12.3456789},{"model":"B","day":"2027-01-18","quantity":-1e-09}],"alerts":[{"kind":"stock_out","model":"B","message":"B runs out.","occurs_at":"2027-01-18T08:00:00Z","quantity":2.5},{"kind":"high_load","model":null,"message":"Busy.","occurs_at":null,"quantity":null}],"changes":["A starts 2 h later."],"notes":["No stock was given."]},"notes":["D has no demand."]}');
INSERT INTO "plan_document" VALUES(6,1,'{"format":1,"versions":{"taktwheel":"0.1.0","python":"3.11.7","highspy":"1.16.1","pyomo":"6.11.0","pyscipopt":"6.3.0","numpy":"2.4.6","holidays":"0.111","tzdata":"2026.6"},"line":"\u88c5\u914d\u7ebf","currency":"EUR","timezone":"Europe/Berlin","hours_per_year":2340.5,"settings":{"plan":{"horizon_days":28}},"inputs":{"stock":{"\u00c4":7.0},"running":null},"origins":[{"dataset":"demand","key":"\u00c4","column":"demand_rate","value":0.3,"source":"orders","derivation":"12 orders"}],"problem":{"stations":3,"models":[{"name":"\u00c4","demand_rate":0.3,"cycle_time":0.79,"holding_cost":0.3333333333333333,"min_lot":null,"max_lot":null,"lot_multiple":1,"safety_stock":4.0,"on_wheel":null},{"name":"\u00e4","demand_rate":0.4137,"cycle_time":0.95,"holding_cost":1.1,"min_lot":5.0,"max_lot":null,"lot_multiple":1,"safety_stock":null,"on_wheel":null},{"name":"C","demand_rate":0.001,"cycle_time":1.2,"holding_cost":0.7,"min_lot":null,"max_lot":null,"lot_multiple":1,"safety_stock":null,"on_wheel":null}],"changeovers":[{"from_model":"\u00c4","to_model":"\u00e4","cost":200.0,"time":0.5,"forbidden":false},{"from_model":"\u00c4","to_model":"C","cost":200.0,"time":0.5,"forbidden":false},{"from_model":"\u00e4","to_model":"\u00c4","cost":200.0,"time":0.5,"forbidden":false},{"from_model":"\u00e4","to_model":"C","cost":200.0,"time":0.5,"forbidden":false},{"from_model":"C","to_model":"\u00c4","cost":200.0,"time":0.5,"forbidden":false},{"from_model":"C","to_model":"\u00e4","cost":200.0,"time":0.5,"forbidden":false}],"parts":[{"part":"axle","model":"\u00c4","per_unit":2.0,"holding_cost":0.05,"lead_time":8.0,"order_lead_time":0.0},{"part":"axle","model":"\u00e4","per_unit":3.0,"holding_cost":0.0071428571428571435,"lead_time":8.0,"order_lead_time":40.0}],"cycles":[],"max_cycle":null,"reserved":0.0},"solution":{"pricing":{"wheel":{"runs":[{"model":"\u00c4","lot":15.0,"idle":0.0},{"model":"\u00e4","lot":20.685000000000002,"idle":17.17925}],"off_wheel":[{"model":"C","lot":6.0,"reason":"rare"}]},"cycle_hours":50.0,"runs":[{"model":"\u00c4","lot":15.0,"idle":0.0,"start":0.0,"pure_start":19.57925,"pure_end":29.849249999999998,"end":32.249249999999996,"opening_stock":0.0},{"model":"\u00e4","lot":20.685000000000002,"idle":17.17925,"start":29.849249999999998,"pure_start":32.249249999999996,"pure_end":50.0,"end":69.57925,"opening_stock":0.0}],"costs":[{"kind":"changeover","scope":"wheel","model":"\u00c4","per_hour":4.0,"part":null,"from_model":"\u00e4"},{"kind":"changeover","scope":"wheel","model":"\u00e4","per_hour":4.0,"part":null,"from_model":"\u00c4"},{"kind":"changeover","scope":"off_wheel","model":"C","per_hour":0.03333333333333333,"part":null,"from_model":null},{"kind":"finished_stock","scope":"wheel","model":"\u00c4","per_hour":1.9020333333333337,"part":null,"from_model":null},{"kind":"finished_stock","scope":"safety_stock","model":"\u00c4","per_hour":1.3333333333333333,"part":null,"from_model":null},{"kind":"finished_stock","scope":"wheel","model":"\u00e4","per_hour":6.51657309875,"part":null,"from_model":null},{"kind":"finished_stock","scope":"off_wheel","model":"C","per_hour":2.0974216666666665,"part":null,"from_model":null},{"kind":"part_stock","scope":"wheel","model":"\u00c4","per_hour":0.60373875,"part":"axle","from_model":null},{"kind":"part_stock","scope":"wheel","model":"\u00e4","per_hour":0.21156322500000005,"part":"axle","from_model":null}]},"lower_bound":18.628197066375,"solve_seconds":0.25,"one_run_cost":null,"objective":null,"notes":["Made up."]},"choice":{"kept":true,"in_force_cost":20.697996740416666,"new_cost":20.4910167730125},"practice":{"description":"\u00c4:60 \u00e4:83","costs":{"changeover":2.0,"finished_stock":55.5,"part_stock":9.0},"assumptions":[]},"plan":{"as_of":"2027-02-01T05:00:00Z","frozen_until":"2027-02-02T05:00:00Z","horizon_end":"2027-03-01T05:00:00Z","opening_stock":{"\u00c4":7.0,"\u00e4":-1.5},"campaigns":[{"sequence_no":1,"model":"\u00c4","quantity":15,"on_line":2,"starts_at":"2027-02-01T05:00:00Z","pure_starts_at":"2027-02-01T07:00:00Z","pure_ends_at":"2027-02-01T17:00:00Z","ends_at":"2027-02-01T19:00:00.036000Z","from_model":"\u00e4","changeover_cost":200.0,"changeover_hours":0.5,"position":0,"frozen":true,"running":true,"supplies":[{"part":"axle","quantity":30.0,"release_at":"2027-01-31T21:00:00Z","needed_at":"2027-02-01T05:08:34.285714Z","carried_forward":true}]},{"sequence_no":2,"model":"\u00e4","quantity":21,"on_line":0,"starts_at":"2027-02-01T17:00:00Z","pure_starts_at":"2027-02-01T19:00:00Z","pure_ends_at":"2027-02-02T13:00:00Z","ends_at":"2027-02-02T15:00:00Z","from_model":"\u00c4","changeover_cost":200.0,"changeover_hours":0.5,"position":1,"frozen":false,"running":false,"supplies":[]}],"stock":[{"model":"\u00c4","day":"2027-02-01","quantity":12.3456789},{"model":"\u00e4","day":"2027-02-01","quantity":-1e-09}],"alerts":[{"kind":"stock_out","model":"\u00e4","message":"\u00e4 runs out.","occurs_at":"2027-02-01T08:00:00Z","quantity":2.5},{"kind":"high_load","model":null,"message":"Busy.","occurs_at":null,"quantity":null}],"changes":["\u00c4 starts 2 h later."],"notes":["No stock was given."]},"notes":["D has no demand."]}');
CREATE TABLE plan_event (
	event_no INTEGER NOT NULL, 
	run_id INTEGER NOT NULL, 
	hash VARCHAR(64) NOT NULL, 
	body TEXT NOT NULL, 
	PRIMARY KEY (event_no)
);
INSERT INTO "plan_event" VALUES(1,1,'7e293a5436528aadce77a3ead24b1793cc5e9396aa79c5a19251b7cee2e86fd8','{"event": "cost_breakdown", "level": "info", "timestamp": "2026-12-21T13:29:04Z", "schema_version": 1, "event_no": 1, "run_id": 1, "line": "L1", "as_of": "2027-01-04T05:00:00Z", "currency": "EUR", "cost_per_hour": 20.697997, "cost_per_cycle": 1034.9, "cost_per_year": 48443.66, "cycle_hours": 50.0, "hours_per_year": 2340.5, "wheel": "A:15 B:20.7", "lower_bound": 18.628197, "solve_status": "feasible", "is_wheel_kept": true, "in_force_cost_per_hour": 20.697997, "new_cost_per_hour": 20.491017, "practice": "A:60 B:83", "practice_cost_per_hour": 66.5, "saving_per_year": 107199.59, "costs": {"changeover": 8.033333, "finished_stock": 11.849362, "part_stock": 0.815302}, "by_kind": [{"kind": "changeover", "cost_per_hour": 8.033333, "cost_per_cycle": 401.67, "cost_per_year": 18802.02}, {"kind": "finished_stock", "cost_per_hour": 11.849362, "cost_per_cycle": 592.47, "cost_per_year": 27733.43}, {"kind": "part_stock", "cost_per_hour": 0.815302, "cost_per_cycle": 40.76, "cost_per_year": 1908.21}], "by_scope": [{"scope": "wheel", "cost_per_hour": 17.233909, "cost_per_cycle": 861.69, "cost_per_year": 40335.96}, {"scope": "off_wheel", "cost_per_hour": 2.130755, "cost_per_cycle": 106.54, "cost_per_year": 4987.03}, {"scope": "safety_stock", "cost_per_hour": 1.333333, "cost_per_cycle": 66.67, "cost_per_year": 3120.67}], "by_model": [{"model": "A", "cost_per_hour": 7.839106, "cost_per_cycle": 391.95, "cost_per_year": 18347.43}, {"model": "B", "cost_per_hour": 10.728136, "cost_per_cycle": 536.41, "cost_per_year": 25109.2}, {"model": "C", "cost_per_hour": 2.130755, "cost_per_cycle": 106.54, "cost_per_year": 4987.03}], "by_part": [{"part": "axle", "cost_per_hour": 0.815302, "cost_per_cycle": 40.76, "cost_per_year": 1908.21}], "by_changeover": [{"from_model": "B", "model": "A", "cost_per_hour": 4.0, "cost_per_cycle": 200.0, "cost_per_year": 9362.0}, {"from_model": "A", "model": "B", "cost_per_hour": 4.0, "cost_per_cycle": 200.0, "cost_per_year": 9362.0}, {"from_model": null, "model": "C", "cost_per_hour": 0.033333, "cost_per_cycle": 1.67, "cost_per_year": 78.02}], "alerts": [{"kind": "stock_out", "model": "B", "message": "B runs out."}, {"kind": "high_load", "model": null, "message": "Busy."}], "supersedes": null, "expires": [], "approved_by": null, "started_by": "cron@plant", "versions": {"taktwheel": "0.1.0", "python": "3.11.7", "highspy": "1.16.1", "pyomo": "6.11.0", "pyscipopt": "6.3.0", "numpy": "2.4.6", "holidays": "0.111", "tzdata": "2026.6"}, "row_hashes": {"plan_alert": "5ae511b8fa872404d9b2c418c5b97cfd1938951e385c753f19206464ecd2d9e8", "plan_campaign": "249ba0807e3c56dad9f9ad98d9c2f9af98755f892760192c79a41b59ba982d05", "plan_change": "6dbb65ab448e8579250253c575f4cea167eeacb2ad6228842c5662e08d47c362", "plan_cost": "b30dee7dc0942ba696e53b8beb0943b924d4012f545b0d77361b564411bfab5c", "plan_document": "1d43c76851ca72d6052fd1c991bac436ba8a87a5fbc94582bc04437644e63c66", "plan_part_supply": "e1a2cc5206c017f0f3e6ea681be05672cfbaf34e96af75b9213d00cb0511703e", "plan_run": "2ffb68490bdf9e0856a80d989b60f9839e63355669978b9f167f0d47b41db045", "plan_stock": "3d01b0f245cfd6608381ec7127c8796c2ade6d78016c887feccbab7851d02404", "plan_wheel": "8281b11994282774ebc265b0cb05a291dba58add35e144f27ccc2647bf1de8d5"}, "previous_hash": "", "hash": "7e293a5436528aadce77a3ead24b1793cc5e9396aa79c5a19251b7cee2e86fd8"}');
INSERT INTO "plan_event" VALUES(2,2,'3ac9d65c3391152ec0c61ac14f4acf6147b955bb3210aa443e415fc985bed144','{"event": "plan_held", "level": "warning", "timestamp": "2026-12-21T13:29:04Z", "schema_version": 1, "event_no": 2, "run_id": 2, "line": "L1", "as_of": "2027-01-11T05:00:00Z", "reason": "Demand halved.", "started_by": "cron@plant", "versions": {"taktwheel": "0.1.0", "python": "3.11.7", "highspy": "1.16.1", "pyomo": "6.11.0", "pyscipopt": "6.3.0", "numpy": "2.4.6", "holidays": "0.111", "tzdata": "2026.6"}, "row_hashes": {"plan_alert": "11d79627a60162247ac63ca6cbd096d9ec5d38c474052ee8fba1cba3af2f7782", "plan_campaign": "6689b012583b284fac5678def42399ea933255240200e8dcca7224ef12bce8c6", "plan_change": "6dbb65ab448e8579250253c575f4cea167eeacb2ad6228842c5662e08d47c362", "plan_cost": "b8b8dd50689373e36a2faba6ee70cdd567d8aee0dd1a226ed888150882d719bb", "plan_document": "92e8bacca02ce8905ef915b7bcbefd1ab263c077abcf1797e35166e2c0f2edcc", "plan_part_supply": "fb589f3594bdb657a92b573430e45f8e1c8e3f8c107b81a75fb1f6e7442f620f", "plan_run": "bab96479537eede102295a63daed5f6de832e80675af2145dc3de32d4f5fbb8d", "plan_stock": "aaedc3e084c4d966602924981e7f190ae64d177e769707438e5558367a8ad89f", "plan_wheel": "d1b2839e228254d4ceb5011d1baad51776b0f189c3b211163b8d035706325842"}, "previous_hash": "7e293a5436528aadce77a3ead24b1793cc5e9396aa79c5a19251b7cee2e86fd8", "hash": "3ac9d65c3391152ec0c61ac14f4acf6147b955bb3210aa443e415fc985bed144"}');
INSERT INTO "plan_event" VALUES(3,3,'044988065515fec4e8f76d430ca40a5d2e4a752b8cd500c673df241e6d5b5fa2','{"event": "plan_held", "level": "warning", "timestamp": "2026-12-21T13:29:04Z", "schema_version": 1, "event_no": 3, "run_id": 3, "line": "L1", "as_of": "2027-01-18T05:00:00Z", "reason": "Demand rose.", "started_by": "cron@plant", "versions": {"taktwheel": "0.1.0", "python": "3.11.7", "highspy": "1.16.1", "pyomo": "6.11.0", "pyscipopt": "6.3.0", "numpy": "2.4.6", "holidays": "0.111", "tzdata": "2026.6"}, "row_hashes": {"plan_alert": "1c42beb3be6fa4e0243aaceaca55474993ba49865d9821cc99e4f347fbdaa995", "plan_campaign": "d5767e290e1623b408ba664fa7b303fe6abcf38f2dc207697d3d3e5fb5eac707", "plan_change": "6dbb65ab448e8579250253c575f4cea167eeacb2ad6228842c5662e08d47c362", "plan_cost": "c4184592585ef4e210b9ff8a432c45edf725227828c896cf818f933a2b46bdb7", "plan_document": "cc143a1a79b7adc7fa258e1d95b3e5185a37cf6fd5b7299de2d5b402912e15e5", "plan_part_supply": "3337d252893c647fc1b799c795fa8d31ec7e0ed775f97c730f26348f0de48e76", "plan_run": "990487eef4fcbfad6113927211cc713e3caf6fb9559fe47198395bd1413c8403", "plan_stock": "070bd8f3b031daaebcd197e5bf7c0d624d564acc1a147f0a8d63befe65a55d70", "plan_wheel": "42f9f57dc5ab44de5ac27c2a5a5ddd57cfe70848922b2d67169f768469df315f"}, "previous_hash": "3ac9d65c3391152ec0c61ac14f4acf6147b955bb3210aa443e415fc985bed144", "hash": "044988065515fec4e8f76d430ca40a5d2e4a752b8cd500c673df241e6d5b5fa2"}');
INSERT INTO "plan_event" VALUES(4,3,'954d39761250fe0c95bfa0be41173d78efb175cc0e4bd81a0ba4d4354a747e64','{"event": "plan_approved", "level": "info", "timestamp": "2026-12-21T13:29:04Z", "schema_version": 1, "event_no": 4, "run_id": 3, "line": "L1", "as_of": "2027-01-18T05:00:00Z", "approved_by": "kim", "previous_hash": "044988065515fec4e8f76d430ca40a5d2e4a752b8cd500c673df241e6d5b5fa2", "hash": "954d39761250fe0c95bfa0be41173d78efb175cc0e4bd81a0ba4d4354a747e64"}');
INSERT INTO "plan_event" VALUES(5,3,'b80681678647ff18fc7e85ed79844d64fa676eeaf0fd339ae26188401a7553a6','{"event": "cost_breakdown", "level": "info", "timestamp": "2026-12-21T13:29:04Z", "schema_version": 1, "event_no": 5, "run_id": 3, "line": "L1", "as_of": "2027-01-18T05:00:00Z", "currency": "EUR", "cost_per_hour": 21.75974, "cost_per_cycle": 1305.58, "cost_per_year": 50928.67, "cycle_hours": 60.0, "hours_per_year": 2340.5, "wheel": "A:19.8 B:27.3", "lower_bound": 19.583766, "solve_status": "feasible", "is_wheel_kept": true, "in_force_cost_per_hour": 21.75974, "new_cost_per_hour": 21.542143, "practice": "A:60 B:83", "practice_cost_per_hour": 66.5, "saving_per_year": 104714.58, "costs": {"changeover": 6.703333, "finished_stock": 14.068062, "part_stock": 0.988345}, "by_kind": [{"kind": "changeover", "cost_per_hour": 6.703333, "cost_per_cycle": 402.2, "cost_per_year": 15689.15}, {"kind": "finished_stock", "cost_per_hour": 14.068062, "cost_per_cycle": 844.08, "cost_per_year": 32926.3}, {"kind": "part_stock", "cost_per_hour": 0.988345, "cost_per_cycle": 59.3, "cost_per_year": 2313.22}], "by_scope": [{"scope": "wheel", "cost_per_hour": 18.292576, "cost_per_cycle": 1097.55, "cost_per_year": 42813.77}, {"scope": "off_wheel", "cost_per_hour": 2.133831, "cost_per_cycle": 128.03, "cost_per_year": 4994.23}, {"scope": "safety_stock", "cost_per_hour": 1.333333, "cost_per_cycle": 80.0, "cost_per_year": 3120.67}], "by_model": [{"model": "A", "cost_per_hour": 7.827157, "cost_per_cycle": 469.63, "cost_per_year": 18319.47}, {"model": "B", "cost_per_hour": 11.798752, "cost_per_cycle": 707.92, "cost_per_year": 27614.97}, {"model": "C", "cost_per_hour": 2.133831, "cost_per_cycle": 128.03, "cost_per_year": 4994.23}], "by_part": [{"part": "axle", "cost_per_hour": 0.988345, "cost_per_cycle": 59.3, "cost_per_year": 2313.22}], "by_changeover": [{"from_model": "B", "model": "A", "cost_per_hour": 3.333333, "cost_per_cycle": 200.0, "cost_per_year": 7801.67}, {"from_model": "A", "model": "B", "cost_per_hour": 3.333333, "cost_per_cycle": 200.0, "cost_per_year": 7801.66}, {"from_model": null, "model": "C", "cost_per_hour": 0.036667, "cost_per_cycle": 2.2, "cost_per_year": 85.82}], "alerts": [{"kind": "stock_out", "model": "B", "message": "B runs out."}, {"kind": "high_load", "model": null, "message": "Busy."}], "supersedes": 1, "expires": [2], "approved_by": "kim", "started_by": "cron@plant", "previous_hash": "954d39761250fe0c95bfa0be41173d78efb175cc0e4bd81a0ba4d4354a747e64", "hash": "b80681678647ff18fc7e85ed79844d64fa676eeaf0fd339ae26188401a7553a6"}');
INSERT INTO "plan_event" VALUES(6,4,'fd3a06be9a0fb1aeb0037a905954bbcc04ee6a06144dd916c8ef969d81d8be73','{"event": "run_failed", "level": "error", "timestamp": "2026-12-21T13:29:04Z", "schema_version": 1, "event_no": 6, "run_id": 4, "line": "L1", "as_of": "2027-01-25T05:00:00Z", "reason": "No demand.", "started_by": "cron@plant", "versions": {"taktwheel": "0.1.0", "python": "3.11.7", "highspy": "1.16.1", "pyomo": "6.11.0", "pyscipopt": "6.3.0", "numpy": "2.4.6", "holidays": "0.111", "tzdata": "2026.6"}, "row_hashes": {"plan_run": "eb2a6e3e1c84901d9e9bbc1a77660de54a174146db97c4055ac0d057f8b4d7a8"}, "previous_hash": "b80681678647ff18fc7e85ed79844d64fa676eeaf0fd339ae26188401a7553a6", "hash": "fd3a06be9a0fb1aeb0037a905954bbcc04ee6a06144dd916c8ef969d81d8be73"}');
INSERT INTO "plan_event" VALUES(7,5,'4eaa9fc850d83e12c34e1c88f17d8f6a7833cc3960b1766b587e11f23e12a36d','{"event": "plan_unchanged", "level": "info", "timestamp": "2026-12-21T13:29:04Z", "schema_version": 1, "event_no": 7, "run_id": 5, "line": "L1", "as_of": "2027-01-18T05:00:00Z", "started_by": "cron@plant", "versions": {"taktwheel": "0.1.0", "python": "3.11.7", "highspy": "1.16.1", "pyomo": "6.11.0", "pyscipopt": "6.3.0", "numpy": "2.4.6", "holidays": "0.111", "tzdata": "2026.6"}, "row_hashes": {"plan_run": "ac16e231618ad819c8a691826e98a03b71e46685514f63b09302fe39e6f6de5d"}, "previous_hash": "fd3a06be9a0fb1aeb0037a905954bbcc04ee6a06144dd916c8ef969d81d8be73", "hash": "4eaa9fc850d83e12c34e1c88f17d8f6a7833cc3960b1766b587e11f23e12a36d"}');
INSERT INTO "plan_event" VALUES(8,6,'2d3f235bb05d5338a7c8c05457a09bfbc11b90eb0b46ef8a6663112538260286','{"event": "plan_held", "level": "warning", "timestamp": "2026-12-21T13:29:04Z", "schema_version": 1, "event_no": 8, "run_id": 6, "line": "\u88c5\u914d\u7ebf", "as_of": "2027-02-01T05:00:00Z", "reason": "Every plan waits.", "started_by": "cron@plant", "versions": {"taktwheel": "0.1.0", "python": "3.11.7", "highspy": "1.16.1", "pyomo": "6.11.0", "pyscipopt": "6.3.0", "numpy": "2.4.6", "holidays": "0.111", "tzdata": "2026.6"}, "row_hashes": {"plan_alert": "e9382c1c33e646fa47207ff71e1b7d588154dfef6f0bfb38045b405028d54021", "plan_campaign": "2147ff36e49073ef32d55b6e09fed7114faf1b817fc8e3b768e5654e31af9aef", "plan_change": "6d1226235c9d337f93c970f54cfda09388104db90d301d855b70825f20721b48", "plan_cost": "4076584a60e07d65195f5448e4cf3f76ffa8f33a10d90c1fef43e394d8ec4304", "plan_document": "5c4150a6e37da085a7ca539f755aa78332db1716b3bb9cb3680a60465790a942", "plan_part_supply": "a055c109637b524b819787a932d85d9cfd3184316ae090911d0ec715e9901ec4", "plan_run": "bb0cdeeaacc17fcff3071623f4e0f371f5f50f3d52fe00946c99a15591e205d4", "plan_stock": "90f06e9a6771a1a0a2cfb97be9fb1a390d4dd10b7017c1bfd948e4f4e4a33858", "plan_wheel": "e60ad3f5223492a46210eeea261c06ec5a3e1431d858e37627ed349d0cb47000"}, "previous_hash": "4eaa9fc850d83e12c34e1c88f17d8f6a7833cc3960b1766b587e11f23e12a36d", "hash": "2d3f235bb05d5338a7c8c05457a09bfbc11b90eb0b46ef8a6663112538260286"}');
CREATE TABLE plan_log_file (
	first_event_no INTEGER NOT NULL, 
	last_event_no INTEGER NOT NULL, 
	location TEXT NOT NULL, 
	PRIMARY KEY (first_event_no)
);
INSERT INTO "plan_log_file" VALUES(1,8,'plant:audit.jsonl');
CREATE TABLE plan_part_supply (
	run_id INTEGER NOT NULL, 
	row_no INTEGER NOT NULL, 
	sequence_no INTEGER NOT NULL, 
	model VARCHAR(255) NOT NULL, 
	part VARCHAR(255) NOT NULL, 
	quantity DOUBLE NOT NULL, 
	release_local DATETIME NOT NULL, 
	needed_local DATETIME NOT NULL, 
	is_already_released BOOLEAN NOT NULL, 
	release_at DATETIME NOT NULL, 
	needed_at DATETIME NOT NULL, 
	PRIMARY KEY (run_id, row_no), 
	FOREIGN KEY(run_id) REFERENCES plan_run (id)
);
INSERT INTO "plan_part_supply" VALUES(1,1,1,'A','axle',30.0,'2027-01-03 22:00:00','2027-01-04 06:08:34',1,'2027-01-03 21:00:00','2027-01-04 05:08:34');
INSERT INTO "plan_part_supply" VALUES(2,1,1,'A','axle',30.0,'2027-01-10 22:00:00','2027-01-11 06:08:34',1,'2027-01-10 21:00:00','2027-01-11 05:08:34');
INSERT INTO "plan_part_supply" VALUES(3,1,1,'A','axle',30.0,'2027-01-17 22:00:00','2027-01-18 06:08:34',1,'2027-01-17 21:00:00','2027-01-18 05:08:34');
INSERT INTO "plan_part_supply" VALUES(6,1,1,'Ä','axle',30.0,'2027-01-31 22:00:00','2027-02-01 06:08:34',1,'2027-01-31 21:00:00','2027-02-01 05:08:34');
CREATE TABLE plan_run (
	id INTEGER NOT NULL, 
	line VARCHAR(255) NOT NULL, 
	as_of DATETIME NOT NULL, 
	created_at DATETIME NOT NULL, 
	status VARCHAR(64) NOT NULL, 
	reason TEXT, 
	started_by TEXT NOT NULL, 
	approved_by TEXT, 
	published_at DATETIME, 
	superseded_at DATETIME, 
	superseded_by INTEGER, 
	previous_run_id INTEGER, 
	timezone VARCHAR(255), 
	wheel TEXT, 
	cycle_hours DOUBLE, 
	hours_per_year DOUBLE, 
	currency VARCHAR(255), 
	cost_per_hour NUMERIC(28, 6), 
	cost_per_cycle NUMERIC(28, 2), 
	cost_per_year NUMERIC(28, 2), 
	lower_bound NUMERIC(28, 6), 
	solve_status VARCHAR(64), 
	is_wheel_kept BOOLEAN, 
	in_force_cost_per_hour NUMERIC(28, 6), 
	new_cost_per_hour NUMERIC(28, 6), 
	practice TEXT, 
	practice_cost_per_hour NUMERIC(28, 6), 
	saving_per_year NUMERIC(28, 2), 
	product_version VARCHAR(64) NOT NULL, 
	fingerprint VARCHAR(255), 
	PRIMARY KEY (id)
);
INSERT INTO "plan_run" VALUES(1,'L1','2027-01-04 05:00:00','2026-12-21 13:29:04','superseded',NULL,'cron@plant',NULL,'2026-12-21 13:29:04','2026-12-21 13:29:04',3,NULL,'Europe/Berlin','A:15 B:20.7',50.0,2340.5,'EUR',20.697997,1034.9,48443.66,18.628197,'feasible',1,20.697997,20.491017,'A:60 B:83',66.5,107199.59,'0.1.0','f');
INSERT INTO "plan_run" VALUES(2,'L1','2027-01-11 05:00:00','2026-12-21 13:29:04','expired','Demand halved.','cron@plant',NULL,NULL,NULL,NULL,1,'Europe/Berlin','A:16.5 B:22.8',55.0,2340.5,'EUR',20.913317,1150.23,48947.62,18.821985,'feasible',1,20.913317,20.704183,'A:60 B:83',66.5,106695.63,'0.1.0','f');
INSERT INTO "plan_run" VALUES(3,'L1','2027-01-18 05:00:00','2026-12-21 13:29:04','published','Demand rose.','cron@plant','kim','2026-12-21 13:29:04',NULL,NULL,1,'Europe/Berlin','A:19.8 B:27.3',60.0,2340.5,'EUR',21.75974,1305.58,50928.67,19.583766,'feasible',1,21.75974,21.542143,'A:60 B:83',66.5,104714.58,'0.1.0','f');
INSERT INTO "plan_run" VALUES(4,'L1','2027-01-25 05:00:00','2026-12-21 13:29:04','failed','No demand.','cron@plant',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'0.1.0',NULL);
INSERT INTO "plan_run" VALUES(5,'L1','2027-01-18 05:00:00','2026-12-21 13:29:04','unchanged',NULL,'cron@plant',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'0.1.0',NULL);
INSERT INTO "plan_run" VALUES(6,'装配线','2027-02-01 05:00:00','2026-12-21 13:29:04','draft','Every plan waits.','cron@plant',NULL,NULL,NULL,NULL,NULL,'Europe/Berlin','Ä:15 ä:20.7',50.0,2340.5,'EUR',20.697997,1034.9,48443.66,18.628197,'feasible',1,20.697997,20.491017,'Ä:60 ä:83',66.5,107199.59,'0.1.0','f');
CREATE TABLE plan_schema_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT plan_schema_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "plan_schema_version" VALUES('0001');
CREATE TABLE plan_stock (
	run_id INTEGER NOT NULL, 
	row_no INTEGER NOT NULL, 
	model VARCHAR(255) NOT NULL, 
	stock_date DATE NOT NULL, 
	quantity DOUBLE NOT NULL, 
	PRIMARY KEY (run_id, row_no), 
	FOREIGN KEY(run_id) REFERENCES plan_run (id)
);
INSERT INTO "plan_stock" VALUES(1,1,'A','2027-01-04',12.345679);
INSERT INTO "plan_stock" VALUES(1,2,'B','2027-01-04',0.0);
INSERT INTO "plan_stock" VALUES(2,1,'A','2027-01-11',12.345679);
INSERT INTO "plan_stock" VALUES(2,2,'B','2027-01-11',0.0);
INSERT INTO "plan_stock" VALUES(3,1,'A','2027-01-18',12.345679);
INSERT INTO "plan_stock" VALUES(3,2,'B','2027-01-18',0.0);
INSERT INTO "plan_stock" VALUES(6,1,'Ä','2027-02-01',12.345679);
INSERT INTO "plan_stock" VALUES(6,2,'ä','2027-02-01',0.0);
CREATE TABLE plan_wheel (
	run_id INTEGER NOT NULL, 
	row_no INTEGER NOT NULL, 
	model VARCHAR(255) NOT NULL, 
	lot DOUBLE NOT NULL, 
	is_off_wheel BOOLEAN NOT NULL, 
	start_hours DOUBLE, 
	end_hours DOUBLE, 
	idle_hours DOUBLE, 
	PRIMARY KEY (run_id, row_no), 
	FOREIGN KEY(run_id) REFERENCES plan_run (id)
);
INSERT INTO "plan_wheel" VALUES(1,1,'A',15.0,0,0.0,32.24925,0.0);
INSERT INTO "plan_wheel" VALUES(1,2,'B',20.685,0,29.84925,69.57925,17.17925);
INSERT INTO "plan_wheel" VALUES(1,3,'C',6.0,1,NULL,NULL,NULL);
INSERT INTO "plan_wheel" VALUES(2,1,'A',16.5,0,0.0,35.284175,0.0);
INSERT INTO "plan_wheel" VALUES(2,2,'B',22.7535,0,32.884175,76.429175,19.029175);
INSERT INTO "plan_wheel" VALUES(2,3,'C',6.0,1,NULL,NULL,NULL);
INSERT INTO "plan_wheel" VALUES(3,1,'A',19.8,0,0.0,35.96101,0.0);
INSERT INTO "plan_wheel" VALUES(3,2,'B',27.3042,0,33.56101,79.49901,17.09901);
INSERT INTO "plan_wheel" VALUES(3,3,'C',6.0,1,NULL,NULL,NULL);
INSERT INTO "plan_wheel" VALUES(6,1,'Ä',15.0,0,0.0,32.24925,0.0);
INSERT INTO "plan_wheel" VALUES(6,2,'ä',20.685,0,29.84925,69.57925,17.17925);
INSERT INTO "plan_wheel" VALUES(6,3,'C',6.0,1,NULL,NULL,NULL);
CREATE INDEX plan_run_by_line ON plan_run (line, id);
CREATE UNIQUE INDEX plan_run_one_published ON plan_run (line) WHERE status = 'published';
CREATE VIEW plan_current AS SELECT plan_run.id AS run_id, plan_run.line, plan_run.as_of, plan_run.published_at, plan_run.timezone, plan_run.wheel, plan_run.cycle_hours, plan_run.currency, plan_run.cost_per_hour, plan_run.cost_per_year, plan_run.saving_per_year 
FROM plan_run 
WHERE status = 'published';
CREATE VIEW plan_current_campaign AS SELECT plan_campaign.run_id, plan_run.line, plan_campaign.sequence_no, plan_campaign.model, plan_campaign.quantity, plan_campaign.starts_local, plan_campaign.ends_local, plan_campaign.from_model, plan_campaign.changeover_hours, plan_campaign.changeover_cost, plan_campaign.is_running, plan_campaign.units_on_line, plan_campaign.is_frozen, plan_campaign.is_off_wheel, plan_campaign.starts_at, plan_campaign.ends_at 
FROM plan_campaign JOIN plan_run ON plan_run.id = plan_campaign.run_id 
WHERE status = 'published';
CREATE VIEW plan_current_part_supply AS SELECT plan_part_supply.run_id, plan_run.line, plan_part_supply.sequence_no, plan_part_supply.model, plan_part_supply.part, plan_part_supply.quantity, plan_part_supply.release_local, plan_part_supply.needed_local, plan_part_supply.is_already_released, plan_part_supply.release_at, plan_part_supply.needed_at 
FROM plan_part_supply JOIN plan_run ON plan_run.id = plan_part_supply.run_id 
WHERE status = 'published';
CREATE VIEW plan_current_alert AS SELECT plan_alert.run_id, plan_run.line, plan_alert.kind, plan_alert.model, plan_alert.message, plan_alert.quantity, plan_alert.occurs_local, plan_alert.occurs_at 
FROM plan_alert JOIN plan_run ON plan_run.id = plan_alert.run_id 
WHERE status = 'published';
CREATE VIEW plan_current_change AS SELECT plan_change.run_id, plan_run.line, plan_change.message 
FROM plan_change JOIN plan_run ON plan_run.id = plan_change.run_id 
WHERE status = 'published';
CREATE VIEW plan_current_stock AS SELECT plan_stock.run_id, plan_run.line, plan_stock.model, plan_stock.stock_date, plan_stock.quantity 
FROM plan_stock JOIN plan_run ON plan_run.id = plan_stock.run_id 
WHERE status = 'published';
CREATE VIEW plan_current_cost AS SELECT plan_cost.run_id, plan_run.line, plan_cost.kind, plan_cost.scope, plan_cost.model, plan_cost.part, plan_cost.from_model, plan_cost.currency, plan_cost.cost_per_hour, plan_cost.cost_per_cycle, plan_cost.cost_per_year 
FROM plan_cost JOIN plan_run ON plan_run.id = plan_cost.run_id 
WHERE status = 'published';
COMMIT;
