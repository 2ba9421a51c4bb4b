package main

import "github.com/spf13/cobra"

// addBuiltinCommands adds cobra's own commands, help and completion, with the examples that they lack.
func addBuiltinCommands(root *cobra.Command) {
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	examples := map[string]string{
		"help":       "  vransim help sweep merge",
		"completion": "  source <(vransim completion bash)\n  vransim completion fish | source",
		"bash":       "  source <(vransim completion bash)",
		"zsh":        "  source <(vransim completion zsh)",
		"fish":       "  vransim completion fish | source",
		"powershell": "  vransim completion powershell | Out-String | Invoke-Expression",
	}
	for _, command := range root.Commands() {
		if example, ok := examples[command.Name()]; ok {
			command.Example = example
			for _, shell := range command.Commands() {
				shell.Example = examples[shell.Name()]
			}
		}
	}
}
