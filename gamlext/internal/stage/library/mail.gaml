// Time-stamped messages. All of them go through the coordinator, and come back sorted.

map<int, map<point, list>> gp_mail <- map<int, map<point, list>>([]); // by stamp, then by recipient
list gp_outbox <- [];
point gp_sender <- {0, 0};
int gp_lookahead <- 0;

list gp_inbox(point gp_of) {
	if !(gp_mail contains_key gp_cycle) or !(gp_mail[gp_cycle] contains_key gp_of) {
		return list<unknown>([]);
	}
	return gp_mail[gp_cycle][gp_of] collect (gp_letter: gp_letter is list ? gp_unpack(list(gp_letter)) : gp_letter);
}

// Each row is [stamp, recipient, all its contents for that stamp].
action gp_deliver(list gp_letters, int gp_expired) {
	loop gp_stamp over: gp_mail.keys where (each < gp_expired) {
		gp_mail[] >- gp_stamp;
	}
	loop gp_item over: gp_letters {
		list gp_row <- list(gp_item);
		int gp_stamp <- int(gp_row[0]);
		if !(gp_mail contains_key gp_stamp) {
			gp_mail[gp_stamp] <- map<point, list>([]);
		}
		map<point, list> gp_due_then <- gp_mail[gp_stamp];
		gp_due_then[point(gp_row[1])] <- list(gp_row[2]);
	}
}
