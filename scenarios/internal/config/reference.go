package config

import (
	"fmt"
	"strings"
)

// Reference returns the Markdown tables of all keys, for docs/scenario.md.
func Reference() string {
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
