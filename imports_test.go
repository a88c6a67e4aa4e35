package exactvlp_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const module = "github.com/exactvlp/exactvlp"

func goList(t *testing.T, args ...string) []string {
	t.Helper()
	out, err := exec.CommandContext(t.Context(), "go", append([]string{"list"}, args...)...).Output()
	require.NoError(t, err)
	return strings.Split(strings.TrimSpace(string(out)), "\n")
}

// layer returns the folder whose rules hold for one of our packages: its top-level
// folder, its own folder under internal, or "." for the root.
func layer(path string) (folder string, ours bool) {
	if path == module {
		return ".", true
	}
	rest, ours := strings.CutPrefix(path, module+"/")
	parts := strings.Split(rest, "/")
	if parts[0] == "internal" && len(parts) > 1 {
		return "internal/" + parts[1], ours
	}
	return parts[0], ours
}

// mayImport lists what each layer may import. The command may import anything,
// and "internal" stands for every package in that folder but the tests' own.
func mayImport() map[string][]string {
	basics := []string{"internal/parallel", "internal/work"}
	and := func(layers ...string) []string { return slices.Concat(basics, layers) }
	return map[string][]string{
		"internal/parallel":   {},
		"internal/work":       {},
		"internal/atomicfile": {},
		"internal/checkpoint": {"internal/atomicfile"},
		"internal/cluster":    {"internal/atomicfile", "internal/checkpoint", "internal/parallel"},

		"rat":                  {}, // verify trusts rat and model, and so all that they import
		"model":                {"rat"},
		"simplex":              and("rat"),
		"internal/homogeneous": {"rat", "model"},
		"internal/enclosure":   {"rat"},
		"internal/ordering":    {"model"},
		"internal/readable":    {"rat", "model"},
		"internal/presolve":    and("rat", "model"),
		"format":               and("rat", "model", "internal/homogeneous", "internal/readable"),
		"dd":                   and("rat", "model", "internal/homogeneous", "internal/ordering", "internal/enclosure"),
		"verify":               {"rat", "model"},

		"internal/crosscheck": and("rat", "model", "dd", "internal/homogeneous"),
		"internal/certify":    {"rat", "model", "simplex", "dd", "internal"},
		"internal/lpfree":     and("rat", "model", "dd"),
		"internal/structure":  and("rat", "model", "dd", "internal/homogeneous"),
		"internal/oracle":     {"rat", "model", "simplex", "dd", "internal"},
		"internal/query":      {"rat", "model", "simplex", "internal"},
		"internal/enclose":    and("rat", "simplex"),
		"internal/violation":  {"rat", "model", "simplex", "internal"},
		"internal/modular":    and("rat"),
		"internal/tradeoff":   {"rat", "model", "simplex", "dd", "internal"},
		"internal/sandwich":   {"rat", "model", "simplex", "dd", "benson", "internal"},
		"internal/group":      and("rat"),
		"internal/adjacency":  and("rat", "model", "simplex", "dd", "internal/group", "internal/homogeneous", "internal/oracle"),
		"internal/symmetry":   and("rat", "model", "internal/adjacency", "internal/group", "internal/homogeneous", "internal/query"),
		"internal/decompose":  {"rat", "model", "simplex", "internal"},
		"internal/reverse":    and("rat", "model", "dd", "internal/cluster", "internal/homogeneous", "internal/oracle", "internal/query"),
		"benson":              {"rat", "model", "simplex", "dd", "internal"},
		"reduce":              {"rat", "model", "simplex", "dd", "internal"},

		".":                {"rat", "model", "simplex", "dd", "benson", "reduce", "verify", "format", "internal"},
		"docs":             {},
		"bindings":         {},
		"vlptest":          {".", "rat", "model", "verify", "format", "internal"},
		"internal/testkit": {"rat", "model", "format"},
	}
}

func TestImportRules(t *testing.T) {
	rules := mayImport()
	packages := goList(t, "-f", `{{.ImportPath}} {{len .CgoFiles}} {{join .Imports " "}}`, "./...")
	require.Greater(t, len(packages), len(rules))
	for _, line := range packages {
		fields := strings.Fields(line)
		assert.Equal(t, "0", fields[1], "%s uses cgo", fields[0])
		own, _ := layer(fields[0])
		if own == "cmd" {
			continue
		}
		require.Contains(t, rules, own, "a new folder needs a rule")
		for _, imported := range fields[2:] {
			other, ours := layer(imported)
			if !ours || other == own && own != "verify" {
				continue
			}
			internal := strings.HasPrefix(other, "internal/") && other != "internal/testkit"
			allowed := slices.Contains(rules[own], other) || internal && slices.Contains(rules[own], "internal")
			assert.True(t, allowed, "%s imports %s", fields[0], imported)
		}
	}
}

func TestTheLibraryLeavesOutTheCommandLineAndPlots(t *testing.T) {
	dependencies := goList(t, "-deps", ".")
	require.Contains(t, dependencies, module+"/benson")
	for _, path := range dependencies {
		assert.NotRegexp(t, "cobra|pflag|gonum|progressbar|/cmd/|testify", path)
	}
}
