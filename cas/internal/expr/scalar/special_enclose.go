package scalar

import "github.com/laurent/laurent/cas/internal/arith/ball"

func encloseSpecial(ball.Context, *Function, []ball.Complex, ball.Complex) ball.Complex {
	return ball.Unbounded()
}
