//go:build noasm

package isa

const assembled = false
