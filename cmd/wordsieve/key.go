package main

import (
	"github.com/spf13/cobra"

	"github.com/wordsieve/wordsieve/client"
	"github.com/wordsieve/wordsieve/internal/cli/command"
)

func (a *app) keyCommand() *cobra.Command {
	cmd := commandGroup("key", "Manage the keys of a running service")
	cmd.AddCommand(a.createKeyCommand(), a.listKeysCommand(), a.revokeKeyCommand())
	return cmd
}

func (a *app) createKeyCommand() *cobra.Command {
	var key client.NewKey
	cmd := &cobra.Command{
		Use:   "create NAME",
		Short: "Create a key, and print its token once",
		Example: "  wordsieve key create forum --role application --scene default\n" +
			"  wordsieve key create mei --role moderator --scene forum --scene shop",
		Args: cobra.ExactArgs(1),
	}
	flags := cmd.Flags()
	flags.StringVar((*string)(&key.Role), "role", string(client.Application),
		"its `ROLE`: admin, moderator, application")
	flags.StringSliceVar(&key.Scenes, "scene", nil,
		"hold an application or moderator key to the scene `NAME` (repeatable)")
	flags.IntVar(&key.Rate, "rate", 0, "let it make `N` requests a second on each node")
	complete(cmd, "role", string(client.Admin), string(client.Moderator), string(client.Application))
	return a.remoteCommand(cmd, func(r command.Remote, args []string) error {
		key.Name = args[0]
		return r.CreateKey(key)
	})
}

func (a *app) listKeysCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "list", Short: "List the keys", Args: cobra.NoArgs}
	return a.remoteCommand(cmd, func(r command.Remote, _ []string) error { return r.Keys() })
}

func (a *app) revokeKeyCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "revoke NAME", Short: "Revoke a key", Args: cobra.ExactArgs(1)}
	return a.remoteCommand(cmd, func(r command.Remote, args []string) error { return r.RevokeKey(args[0]) })
}
