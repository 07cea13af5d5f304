// Command bench measures wordsieve beside other matchers, its peers, and prints the Markdown tables of
// docs/performance.md and docs/accuracy.md. It fails if the matchers disagree on how many hits there are.
//
// It is a module of its own, so that users of the library inherit none of the peers. A workload is a list with the
// messages to search for it, a race times several matchers on one workload, and a report prints one or more tables.
// The command fit, in a folder of this module, tunes the level deep on the same data.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"runtime"
	"runtime/pprof"
	"slices"
	"strings"
	"time"

	"github.com/wordsieve/wordsieve/internal/engine/prefilter"
)

// bench is one run of the command.
type bench struct {
	out, progress io.Writer

	data, plots string // folders
	maxEntries  int    // the size of the longest list in the report scale
	longBytes   int    // the size of a long message at 1×
	workloads   []source
	matchers    []matcher
	rounds      int           // measurements for each median
	turn        time.Duration // the least time that one measurement takes
	buildLimit  time.Duration // the most time that a peer may take to build a very large list
}

// report is one value of the flag -tables.
type report struct {
	name  string
	print func(*bench) error
}

var reports = []report{
	{"default", (*bench).defaultSpeed},
	{"long", (*bench).longMessages},
	{"speed", (*bench).speed},
	{"scale", (*bench).scaling},
	{"build", (*bench).building},
	{"live", (*bench).liveEdits},
	{"allocs", (*bench).allocations},
	{"linear", (*bench).linearity},
	{"accuracy", (*bench).accuracy},
	{"learn", (*bench).learning},
	{"model", (*bench).modelCosts},
}

func main() {
	if err := run(os.Args[1:], os.Stdout, os.Stderr); err != nil && !errors.Is(err, flag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(args []string, out, progress io.Writer) (err error) {
	b := &bench{
		out: out, progress: progress, workloads: sources, matchers: allMatchers(),
		maxEntries: million, longBytes: longMessageBytes,
	}
	chosen := reports

	flags := flag.NewFlagSet("bench", flag.ContinueOnError)
	flags.SetOutput(progress)
	flags.StringVar(&b.data, "data", "", "the `folder` that holds speed/ and quality/")
	flags.StringVar(&b.plots, "plots", "",
		"with the tables scale, accuracy and learn, draw their charts into this `folder`")
	choiceFlag(flags, "tables", &chosen, func(r report) []string { return []string{r.name} })
	choiceFlag(flags, "workloads", &b.workloads, func(s source) []string { return []string{s.name} })
	choiceFlag(flags, "matchers", &b.matchers, matcher.names)
	flags.IntVar(&b.rounds, "rounds", 7, "how many measurements each median is taken from")
	flags.DurationVar(&b.turn, "turn", 100*time.Millisecond, "the least time that one measurement of speed takes")
	flags.DurationVar(&b.buildLimit, "build-limit", time.Minute, "how long a peer may take to build a very large list")
	profile := flags.String("cpuprofile", "", "write a CPU profile to this `file`; scans carry the tag scan=MATCHER")
	buildOnly := flags.Bool("build-only", false, "build the matchers and measure nothing")
	if err := flags.Parse(args); err != nil {
		return err
	}
	switch {
	case flags.NArg() > 0:
		return fmt.Errorf("unexpected argument %q", flags.Arg(0))
	case b.rounds < 1:
		return errors.New("-rounds must be at least 1")
	case *buildOnly:
		return b.buildAll()
	}

	if *profile != "" {
		file, createErr := os.Create(*profile)
		if createErr != nil {
			return createErr
		}
		defer func() {
			pprof.StopCPUProfile()
			err = errors.Join(err, file.Close())
		}()
		if err := pprof.StartCPUProfile(file); err != nil {
			return err
		}
	}

	fmt.Fprintf(out, "%s, %s/%s, %s; kernels: %s. Medians of %d rounds.\n", processorName(),
		runtime.GOOS, runtime.GOARCH, runtime.Version(), strings.Join(prefilter.Kernels(), ", "), b.rounds)
	for _, r := range chosen {
		if err := r.print(b); err != nil {
			return err
		}
	}
	return nil
}

// choiceFlag defines a flag that narrows items to those with one of the names given.
func choiceFlag[T any](flags *flag.FlagSet, name string, items *[]T, namesOf func(T) []string) {
	all := *items
	var valid []string
	for _, item := range all {
		for _, n := range namesOf(item) {
			if !slices.Contains(valid, n) {
				valid = append(valid, n)
			}
		}
	}
	flags.Func(name, "comma-separated `names` (default all): "+strings.Join(valid, ", "), func(value string) error {
		wanted := strings.Split(value, ",")
		for _, n := range wanted {
			if !slices.Contains(valid, n) {
				return fmt.Errorf("%q is not one of %s", n, strings.Join(valid, ", "))
			}
		}
		*items = slices.DeleteFunc(slices.Clone(all), func(item T) bool {
			return !slices.ContainsFunc(namesOf(item), func(n string) bool { return slices.Contains(wanted, n) })
		})
		return nil
	})
}

func processorName() string {
	info, _ := os.ReadFile("/proc/cpuinfo") // only Linux has it
	for line := range strings.Lines(string(info)) {
		if key, value, _ := strings.Cut(line, ":"); strings.TrimSpace(key) == "model name" {
			return strings.TrimSpace(value)
		}
	}
	return "Unknown processor"
}
