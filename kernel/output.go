package kernel

import (
	"context"
	"encoding/base64"
	"errors"
	"strings"
	"unicode"

	"github.com/laurent/laurent/cas"
)

// An output is an IOPub message that a notebook stores, under the same name and with the same fields.
type output struct {
	kind    string
	content object
}

func streamName(out cas.Output) string {
	if out.Warning {
		return "stderr"
	}
	return "stdout"
}

func stream(name, text string) output { return output{"stream", object{"name": name, "text": text}} }

// display returns the output that shows a value or a figure.
func display(out cas.Output, count int) output {
	if out.PNG != nil {
		data := object{"image/png": base64.StdEncoding.EncodeToString(out.PNG), "text/plain": out.Plain}
		return output{"display_data", object{"data": data, "metadata": object{}}}
	}
	return output{"execute_result", object{"data": textBundle(out), "metadata": object{}, "execution_count": count}}
}

func textBundle(out cas.Output) object {
	data := object{"text/plain": out.Plain}
	if out.LaTeX != "" {
		data["text/latex"] = out.LaTeX
	}
	return data
}

// describe returns the content of an error output. The traceback uses red, which reads well on both
// light and dark themes, and otherwise the theme's own colour.
func describe(err error) object {
	const red, plain = "\x1b[31m", "\x1b[0m"
	name := "Error"
	if errors.Is(err, context.Canceled) {
		name = "Interrupted"
	}
	traceback := []string{red + printable(err.Error()) + plain}
	if place := (*cas.Error)(nil); errors.As(err, &place) && place.Text != "" {
		line, indent := excerpt(place.Text, place.Column)
		traceback = append(traceback, "    "+line, "    "+indent+red+"^"+plain)
	}
	return object{"ename": name, "evalue": err.Error(), "traceback": traceback}
}

// failed turns the description of an error into a reply.
func failed(description object) object {
	description["status"] = "error"
	return description
}

// excerpt returns the part of a line around a column, and the blanks that reach that column.
func excerpt(text string, column int) (line, indent string) {
	const reach = 60
	runes := []rune(printable(text))
	at := min(max(column-1, 0), len(runes))
	before, after := string(runes[max(at-reach, 0):at]), string(runes[at:min(at+reach, len(runes))])
	if at > reach {
		before = "..." + before
	}
	if at+reach < len(runes) {
		after += "..."
	}
	return before + after, strings.Repeat(" ", len([]rune(before)))
}

// printable blanks control characters, which a front end would obey. It keeps line breaks.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' {
			return ' '
		}
		return r
	}, text)
}
