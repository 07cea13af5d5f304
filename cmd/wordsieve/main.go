// Wordsieve finds and masks sensitive words in Chinese and English text.
//
// Run "wordsieve help" for its commands.
package main

import (
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/wordsieve/wordsieve/internal/cli/command"
	"github.com/wordsieve/wordsieve/internal/cli/terminal"
)

// shortRunGCPercent lets a short run end before the first collection, which would be a fifth of its time.
const shortRunGCPercent = 400

func main() {
	// A closed pipe then fails the write, and the exit status stays one of ours.
	signal.Ignore(syscall.SIGPIPE)
	setGCPercent(shortRunGCPercent)
	a := app{streams: command.Streams{In: os.Stdin, Out: os.Stdout, Err: os.Stderr}}
	os.Exit(int(a.run(os.Args[1:])))
}

// setGCPercent sets how often garbage is collected, unless the user has set GOGC.
func setGCPercent(percent int) {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(percent)
	}
}

// app is one run of the program.
type app struct {
	streams command.Streams
	status  command.Status
}

// runError is an error that the usage text would not help with.
type runError struct{ error }

func (e runError) Unwrap() error { return e.error }

func asRunError(err error) error {
	if err == nil {
		return nil
	}
	return runError{err}
}

func (a *app) run(args []string) command.Status {
	root := &cobra.Command{
		Use:   "wordsieve",
		Short: "Find and mask sensitive words in Chinese and English text",
		Long: `Wordsieve finds and masks sensitive words in Chinese and English text, and sees
through the usual disguises. It has a built-in list, and reads your own.`,
		Example: `  wordsieve scan comments.txt
  wordsieve scan --summary --words my-list.txt comments.txt
  wordsieve mask comments.txt > masked.txt
  wordsieve serve`,
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetVersionTemplate("wordsieve {{.Version}}\n")
	root.AddCommand(a.scanCommand(), a.maskCommand(), a.explainCommand(), a.listCommand(), a.sceneCommand(),
		a.learnCommand(), versionCommand())
	root.AddCommand(a.serveCommand(), a.workerCommand(), a.keyCommand(), a.backupCommand(), a.restoreCommand())
	root.SetArgs(args)
	root.SetIn(a.streams.In)
	root.SetOut(a.streams.Out)
	root.SetErr(a.streams.Err)

	cmd, err := root.ExecuteC()
	if err == nil || terminal.IsClosedPipe(err) {
		return a.status
	}
	if _, ok := errors.AsType[runError](err); ok {
		a.streams.Complain(err)
	} else {
		// Cobra's suggestions run over several lines.
		fmt.Fprintf(a.streams.Err, "wordsieve: %s\nRun '%s --help' for usage.\n",
			terminal.AppendLayout(nil, usageMessage(err)), cmd.CommandPath())
	}
	return command.Failed
}

// usageMessage puts what cobra says of groups of flags into plain words. Any other error stays as it is.
func usageMessage(err error) string {
	message := err.Error()
	names, after, _ := strings.Cut(message[strings.LastIndex(message, "[")+1:], "]")
	flags := strings.Fields(names)
	switch {
	case strings.HasPrefix(message, "if any flags in the group") && after == " were all set":
		return "--" + strings.Join(flags, " and --") + " cannot be used together"
	case strings.HasPrefix(message, "at least one of the flags in the group"):
		return "give at least one of --" + strings.Join(flags, " and --")
	}
	return message
}
