// Package coordinator runs one simulation on several LPs.
//
// A run is defined by a sequential schedule that never mentions LPs: turn by
// turn, then colour by colour, tile by tile, and agent by agent. The coordinator
// grants a tile its next turn as soon as every earlier step within reach is
// done. So any order that it picks gives the result of that schedule, and
// nothing is rolled back.
//
// The decisions are made by a core that has no I/O, clock or goroutine: reports
// go in and grants come out. [Run] connects it to LPs.
//
// On several PCs, each may have a core of its own, which [RunLocal] connects to
// that PC's LPs. It grants their tiles and passes their changes to each other.
// The main core then keeps the plan, and relays what crosses between PCs.
package coordinator
