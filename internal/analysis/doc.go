// Package analysis goes from counters to people: result and stats make figures of a
// run's counts, model predicts them, and figure and report show them.
package analysis
