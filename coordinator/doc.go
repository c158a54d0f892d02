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
package coordinator
