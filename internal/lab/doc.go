// Package lab goes from files to a plan: it reads a lab, checks every
// combination of its sweep, and plans each run.
//
// The text becomes a tree of values that remember their lines (syntax). Options
// and the sweep change that tree, and it is decoded into typed keys (spec). The
// planner makes a plan.Lab of those, with topology, trace, routing and sizing.
package lab
