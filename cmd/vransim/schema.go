package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"example.org/vransim.git/scenarios"
)

func newSchemaCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "schema",
		Short: "Print the JSON Schema of scenario files, for editors",
		Long: "Print the JSON Schema of scenario files. Editors that use Taplo or Tombi complete and check\n" +
			"a scenario whose first line is\n\n  #:schema ./vransim.schema.json",
		Example: "  vransim schema > vransim.schema.json",
		Args:    noArguments,
		RunE: func(command *cobra.Command, _ []string) error {
			schema, err := scenarios.JSONSchema()
			if err != nil {
				return err
			}
			_, err = fmt.Fprintf(command.OutOrStdout(), "%s\n", schema)
			return err
		},
	}
}
