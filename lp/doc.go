// Package lp says what a logical process (LP) is: something that holds part of
// a simulated world and steps the tiles that a coordinator grants to it.
//
// # Time
//
// Every LP runs its own copy of the world's step, ahead of the agents. That
// yields a [Plan]: the same list of turns on every LP. In a [Turn] the agents of
// one species each act once. Where the world needs a figure from all agents the
// plan ends in a meeting, and goes on when the coordinator has combined each
// LP's [Partial] into an [Answer].
//
// # Space
//
// A [Tiling] cuts the world into tiles, and a [Partition] gives each tile to
// one LP. Agents that step in a tile touch only the four patches at its corners.
// Patches that tiles of several LPs touch make up the band. Each of those LPs
// keeps a copy of the agents there, and the copies are kept equal by [Change]
// records.
//
// # Messages
//
// A [Message] reaches any agent, in a later cycle. A tile is granted a cycle only when
// no other tile can still send a message for it. Package post has that rule.
//
// # Implementations
//
// Package native is an engine in Go, package remote carries any LP over a
// websocket, and package bridge makes an LP of a GAMA server.
package lp
