// Package bridge talks to headless GAMA servers.
//
// To use GAMA from a Go program:
//
//   - [Find] locates an installation and [Installation.Start] starts a [Server].
//   - [Dial] connects a [Client] to that server, or to one that is running.
//   - [Client.Load] opens an [Experiment], to step, play, ask and evaluate.
//
// Failures are a [*CompileError], a [*SimulationError], a [*CommandError] or a
// [*ConnectionError]. What a model writes arrives as an [Event].
//
// [NewLP] makes a logical process of a server, for package coordinator.
package bridge
