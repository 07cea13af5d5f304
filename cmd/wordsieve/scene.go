package main

import (
	"github.com/spf13/cobra"

	"github.com/wordsieve/wordsieve/internal/cli/command"
)

func (a *app) sceneCommand() *cobra.Command {
	cmd := commandGroup("scene", "Move scenes between a file and a running service, and teach them")
	cmd.AddCommand(a.sceneImportCommand(), a.sceneExportCommand(), a.sceneTeachCommand())
	return cmd
}

func (a *app) sceneImportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "import FILE [NAME...]",
		Short: "Import the scenes of a file, with their lists, into a running service",
		Long: `Import creates or replaces the scenes of a YAML file in the service, or only those named.
The words of each list file are added to the stored list of its name: those of ads.csv to ads.`,
		Example: "  wordsieve scene import scenes.yaml nickname",
		Args:    cobra.MinimumNArgs(1),
	}
	replace := cmd.Flags().Bool("replace", false, "also remove the words of a stored list that its file does not have")
	return a.remoteCommand(cmd, func(r command.Remote, args []string) error {
		return r.ImportScenes(args[0], args[1:], *replace)
	})
}

func (a *app) sceneExportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "export FOLDER [NAME...]",
		Short: "Export scenes, with their lists, from a running service",
		Long: `Export writes the service's scenes, or only those named, to FOLDER/scenes.yaml, and each
list that they use to a JSON file beside it. Files of those names are replaced.`,
		Example: `  wordsieve scene export rules
  wordsieve scan --scenes rules/scenes.yaml comments.txt`,
		Args: cobra.MinimumNArgs(1),
	}
	return a.remoteCommand(cmd, func(r command.Remote, args []string) error {
		return r.ExportScenes(args[0], args[1:])
	})
}

func (a *app) sceneTeachCommand() *cobra.Command {
	var examples command.Examples
	cmd := &cobra.Command{
		Use:   "teach NAME",
		Short: "Send labelled messages to a scene of a running service",
		Long: `Teach gives a scene messages from before the service to learn from, beside its moderators' decisions.
They are stored without authors, so erasing an author does not reach them.`,
		Example: "  wordsieve scene teach default --harmful rejected.csv --clean approved.csv --column text",
		Args:    cobra.ExactArgs(1),
	}
	exampleFlags(cmd, &examples)
	cmd.MarkFlagsOneRequired("harmful", "clean")
	replace := cmd.Flags().Bool("replace", false, "first delete the messages that were sent before")
	return a.remoteCommand(cmd, func(r command.Remote, args []string) error {
		return r.Teach(args[0], examples, *replace)
	})
}
