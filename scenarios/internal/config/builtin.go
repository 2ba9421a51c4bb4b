package config

import (
	"embed"
	"io/fs"
	"strings"
)

// DefaultScenario is the built-in that commands take when none is named.
const DefaultScenario = "paper"

// builtinPrefix starts what stands for the file of a built-in's keys.
const builtinPrefix = "built-in "

// A built-in scenario is a file in this folder. It may extend another, but names no other file.
//
//go:embed builtin/*.toml
var builtins embed.FS

// Builtins returns the names of the built-in scenarios, sorted.
func Builtins() []string {
	entries, _ := fs.ReadDir(builtins, "builtin")
	names := make([]string, len(entries))
	for i, entry := range entries {
		names[i] = strings.TrimSuffix(entry.Name(), ".toml")
	}
	return names
}

func builtinText(name string) (string, bool) {
	text, err := builtins.ReadFile("builtin/" + name + ".toml")
	return string(text), err == nil
}
