package spectra

import (
	"fmt"
	"sync"

	"github.com/laurent/laurent/cas/internal/command"
)

// highDegree is the degree from which exact eigenvalues are too slow and too long to be of much use.
const highDegree = 8

// An adviser points to digits= when the solver meets algebraic numbers of high degree.
type adviser struct {
	c        *command.Call
	symbolic bool // the matrix has parameters

	mu     sync.Mutex
	degree int
}

// meet takes the degree of a field that the solver is about to work in.
func (ad *adviser) meet(degree int) {
	ad.mu.Lock()
	defer ad.mu.Unlock()
	if degree >= highDegree && degree > ad.degree {
		ad.degree = degree
		ad.c.Meter().Advise(ad.text())
	}
}

func (ad *adviser) text() string {
	wayOut := "digits=15 gives"
	if ad.symbolic {
		wayOut = "With values for the other symbols, digits=15 gives"
	}
	return fmt.Sprintf("the exact eigenvalues hold roots of a polynomial of degree %d. %s proved decimals much sooner",
		ad.degree, wayOut)
}

// finish moves the advice from the progress line to a note with the result.
func (ad *adviser) finish() {
	ad.c.Meter().Advise("")
	if ad.degree > 0 {
		ad.c.Warn(ad.text())
	}
}
