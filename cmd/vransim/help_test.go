package main

import (
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/cobra"
)

// allCommands returns the root and every command below it, hidden ones too.
func allCommands() []*cobra.Command {
	root, _ := newRootCommand()
	all := []*cobra.Command{root}
	for i := 0; i < len(all); i++ {
		all = append(all, all[i].Commands()...)
	}
	return all
}

func TestEveryHelpHasAnExampleThatParses(t *testing.T) {
	call := regexp.MustCompile(`\bvransim\b([^|&>)#\n]*)`)
	word := regexp.MustCompile(`'[^']*'|\S+`)
	for _, command := range allCommands() {
		t.Run(command.CommandPath(), func(t *testing.T) {
			help := output(t, ".", append(strings.Fields(command.CommandPath())[1:], "--help")...)
			_, examples, _ := strings.Cut(help, "\nExamples:\n")
			examples, _, _ = strings.Cut(examples, "\n\n")
			if command.Short == "" || !strings.Contains(examples, command.CommandPath()) {
				t.Fatalf("want a Short, and an Example that calls the command:\n%s", help)
			}
			for _, match := range call.FindAllStringSubmatch(strings.ReplaceAll(examples, "vransim.", ""), -1) {
				if err := parseCommandLine(word.FindAllString(match[1], -1)); err != nil {
					t.Errorf("%s: %v", match[0], err)
				}
			}
		})
	}
}

func parseCommandLine(args []string) error {
	root, _ := newRootCommand()
	command, args, err := root.Find(args)
	if err != nil {
		return err
	}
	if err := command.ParseFlags(args); err != nil {
		return err
	}
	if err := command.ValidateArgs(command.Flags().Args()); err != nil {
		return err
	}
	return command.ValidateRequiredFlags()
}
