package config

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "rewrite the reference in docs/scenario.md")

// keyReference returns the Markdown tables of all keys, for docs/scenario.md.
func keyReference() string {
	var b strings.Builder
	c := declared()
	for _, t := range c.tables {
		fmt.Fprintf(&b, "\n### [%s]\n\n%s\n\n| Key | Default | Takes | Meaning |\n|---|---|---|---|\n", t.name, t.doc)
		for _, k := range t.keys {
			mark := ""
			if k.shared {
				mark = " †"
			}
			fmt.Fprintf(&b, "| `%s`%s | `%s` | %s | %s |\n", k.short, mark, k.text(&c.defaults), k.form.want(k), k.doc)
		}
	}
	return b.String()
}

func TestReferenceInDocs(t *testing.T) {
	const marker = "<!-- The rest is written by: go generate ./scenarios/internal/config -->\n"
	path := filepath.Join("..", "..", "..", "docs", "scenario.md")
	page, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	prose, reference, found := strings.Cut(strings.ReplaceAll(string(page), "\r\n", "\n"), marker)
	if found && *update {
		if err := os.WriteFile(path, []byte(prose+marker+keyReference()), 0o600); err != nil {
			t.Fatal(err)
		}
	} else if reference != keyReference() {
		t.Error("docs/scenario.md is out of date; run: go generate ./scenarios/internal/config")
	}
}
