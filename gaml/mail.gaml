/**
* Name: Time-stamped messages
* Description: Lets an agent write to any other, however far away. Copy this file beside
*   your model, import it, and give `parent: correspondent` to the species that send or
*   receive. It works as it stands in plain GAMA. gamapar knows it by the model's name
*   below, and puts its own delivery in its place.
*/
model gamapar_mail

species correspondent virtual: true {
	map<int, list> letters <- map<int, list>([]);

	// The contents of the messages for this cycle, the earliest sent first.
	list inbox -> (letters contains_key cycle) ? letters[cycle] : [];

	// post sends contents, which the recipient finds in its inbox `delay` cycles from now.
	action post(agent recipient, unknown contents, int delay) {
		if delay < 1 {
			error "a message takes at least 1 cycle";
		}
		if recipient != nil and !dead(recipient) {
			ask correspondent(recipient) {
				loop stamp over: letters.keys where (each < cycle) {
					letters[] >- stamp;
				}
				if !(letters contains_key (cycle + delay)) {
					letters[cycle + delay] <- list<unknown>([]);
				}
				letters[cycle + delay] <<+ [contents];
			}
		}
	}
}
