// Package testseed runs seeded property tests. LAURENT_SEED chooses other problems, and
// LAURENT_COUNT sets how many each test runs; `make soak` sets both.
package testseed

import (
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"os"
	"strconv"
	"testing"

	"github.com/laurent/laurent/cas/internal/work"
)

// Run calls check on count problems, each with a generator of its own. A failure names the seed
// that gives the same problem first.
func Run(t *testing.T, count int, check func(t *testing.T, rng *rand.Rand)) {
	t.Helper()
	name := fnv.New64a()
	_, _ = name.Write([]byte(t.Name()))
	first, count := setting(t, "LAURENT_SEED", 1), setting(t, "LAURENT_COUNT", count)
	seed := first
	defer func() {
		if done := seed - first; done < count || t.Failed() {
			t.Logf("repeat with LAURENT_SEED=%d LAURENT_COUNT=1", seed)
		} else if os.Getenv("LAURENT_COUNT") != "" {
			fmt.Printf("problems: %d %s\n", done, t.Name())
		}
	}()
	for ; seed < first+count; seed++ {
		rng := rand.New(rand.NewPCG(uint64(seed), name.Sum64()))
		if err := work.Catch(func() { check(t, rng) }); err != nil {
			t.Fatalf("unexpected failure: %v", err)
		}
		if t.Failed() {
			return
		}
	}
}

func setting(t *testing.T, name string, fallback int) int {
	t.Helper()
	text := os.Getenv(name)
	if text == "" {
		return fallback
	}
	n, err := strconv.Atoi(text)
	if err != nil {
		t.Fatalf("%s must be an integer, not %q", name, text)
	}
	return n
}
