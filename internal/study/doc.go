// Package study is about many runs: experiment makes a lab's runs in any runtime,
// and compare, reproduce and conformance judge them. Package scaffold writes the
// module in which a study of one's own starts.
package study
