package scalar

import (
	"math/bits"
	"reflect"
	"sync"
	"sync/atomic"
	"unsafe"
	"weak"
)

// An algebra would otherwise remember every sin(1/7) that it ever met. So its tables are swept now and then: a
// cache loses what was not used since the last sweep, and a generator is left to the garbage collector.

// leastGrowth is how many short entries the tables gain before they are swept. Most sessions never get there.
const leastGrowth = 4096

// entriesIn counts a long key as several entries.
func entriesIn(key string) int64 { return 1 + int64(len(key)/256) }

// Tidy frees what no value needs, if enough has gathered. It is cheap enough to call at each turn of a loop.
func (a *Algebra) Tidy() {
	growth := a.generators.added.Load() + a.towers.added.Load() + a.isolations.added.Load() +
		a.paths.trails.added.Load() + a.paths.facts.added.Load()
	if facts := a.Facts(); facts != nil {
		growth += facts.signs.added.Load()
	}
	if growth > leastGrowth+a.kept/4 { // so that the sweeps cost a constant for each entry
		a.sweep()
	}
}

func (a *Algebra) sweep() {
	a.kept = a.towers.sweep() + a.isolations.sweep() + a.paths.trails.sweep() + a.paths.facts.sweep() +
		a.generators.sweep()
	if facts := a.Facts(); facts != nil {
		a.kept += facts.signs.sweep()
	}
}

// A cache is a sync.Map of what can be computed again.
type cache struct {
	entries sync.Map // string -> *cached
	added   atomic.Int64
}

type cached struct {
	value any
	idle  atomic.Bool // since the last sweep
}

func (c *cache) Load(key string) (value any, ok bool) {
	found, ok := c.entries.Load(key)
	if !ok {
		return nil, false
	}
	return found.(*cached).use(), true
}

func (e *cached) use() any {
	if e.idle.Load() {
		e.idle.Store(false)
	}
	return e.value
}

func (c *cache) LoadOrStore(key string, value any) (actual any, loaded bool) {
	found, loaded := c.entries.LoadOrStore(key, &cached{value: value})
	if !loaded {
		c.added.Add(entriesIn(key))
	}
	return found.(*cached).use(), loaded
}

func (c *cache) Store(key string, value any) {
	c.entries.Store(key, &cached{value: value})
	c.added.Add(entriesIn(key))
}

func (c *cache) Clear() { c.entries.Clear() }

// sweep returns the number of entries that stay.
func (c *cache) sweep() (kept int64) {
	c.added.Store(0)
	for key, entry := range c.entries.Range {
		if entry.(*cached).idle.Swap(true) {
			c.entries.Delete(key)
		} else {
			kept++
		}
	}
	return kept
}

// A generatorTable finds generators by name.
//
// A polynomial has only the names of its variables, and may be held by a closure, so no walk over the values can
// tell which generators are in use. The garbage collector can, since each generator is allocated in one block with
// the bytes of its name: whatever holds the name keeps the generator. After a sweep the table holds it weakly.
// Hence a polynomial must be made with g.Name itself, or a name from another polynomial, and never with a copy.
type generatorTable struct {
	entries sync.Map // a copy of the name -> *Generator, or weak.Pointer[Generator]
	added   atomic.Int64
}

func generatorIn(entry any) *Generator {
	if g, ok := entry.(*Generator); ok {
		return g
	}
	pointer, _ := entry.(weak.Pointer[Generator])
	return pointer.Value()
}

// find returns the generator of a name, or nil.
func (t *generatorTable) find(name string) *Generator {
	entry, _ := t.entries.Load(name)
	return generatorIn(entry)
}

// add returns the generator with the name of g, which is a copy of g unless there is one already.
func (t *generatorTable) add(g *Generator) *Generator {
	fresh := housed(g)
	for {
		entry, loaded := t.entries.LoadOrStore(g.Name, fresh)
		if old := generatorIn(entry); loaded && old != nil {
			return old
		}
		if !loaded || t.entries.CompareAndSwap(g.Name, entry, fresh) {
			t.added.Add(entriesIn(g.Name))
			return fresh
		}
	}
}

// housed returns a copy of g in one block with its name.
func housed(g *Generator) *Generator {
	var home *Generator
	var room []byte
	if len(g.Name) <= 64 {
		block := new(struct {
			g    Generator
			name [64]byte
		})
		home, room = &block.g, block.name[:]
	} else {
		block := reflect.New(reflect.StructOf([]reflect.StructField{
			{Name: "G", Type: reflect.TypeFor[Generator]()},
			{Name: "Name", Type: reflect.ArrayOf(1<<bits.Len(uint(len(g.Name))), reflect.TypeFor[byte]())},
		})).Elem()
		home, room = block.Field(0).Addr().Interface().(*Generator), block.Field(1).Bytes()
	}
	*home = *g
	home.Name = unsafe.String(&room[0], copy(room, g.Name))
	if home.family == home.Name { // it may become a variable
		home.family = home.Name
	}
	return home
}

// sweep returns the number of entries that stay.
func (t *generatorTable) sweep() (kept int64) {
	t.added.Store(0)
	for name, entry := range t.entries.Range {
		switch g, strong := entry.(*Generator); {
		case strong:
			t.entries.CompareAndSwap(name, entry, weak.Make(g))
		case generatorIn(entry) == nil:
			t.entries.CompareAndDelete(name, entry)
			continue
		}
		kept++
	}
	return kept
}
