// Package flame runs state-machine models in the XML format of Yan and Li, which extends FLAME's.
// docs/state-machines.md is the format's reference.
//
// A cycle is a list of passes, one for each function. In a pass, the agents that are due run the
// function in the order of their ids, and their new states hold from its end. That order defines
// the result. What a function declares decides only how it can be shared out: see [access].
//
// Every LP has a record of every agent, and runs those that it owns. The others are replicas,
// which a meeting brings up to date when a pass is about to read what may have changed.
package flame
