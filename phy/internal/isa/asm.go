//go:build !noasm

package isa

const assembled = true
