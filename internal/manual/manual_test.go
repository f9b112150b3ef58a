package manual

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

func TestEveryLinkHasItsAnchor(t *testing.T) {
	Pages = os.DirFS("../../docs")
	page := string(HTML())
	links := regexp.MustCompile(`href="#([^"]*)"`).FindAllStringSubmatch(page, -1)
	if len(links) < 20 {
		t.Fatalf("only %d links", len(links))
	}
	for _, link := range links {
		if !strings.Contains(page, ` id="`+link[1]+`"`) {
			t.Errorf("nothing has the anchor %s", link[1])
		}
	}
}

func TestMarkdown(t *testing.T) {
	for text, want := range map[string]string{
		"a*b*c <i> `x*y<` *on* **in `it`**": "<p>a*b*c &lt;i&gt; <code>x*y&lt;</code> <em>on</em> " +
			"<strong>in <code>it</code></strong></p>",
		"``a`b`` [`x[1]`](eigen.md#z) [y](../a.md)": `<p><code>a` + "`" +
			`b</code> <a href="#eigen/z"><code>x[1]</code></a> y</p>`,
		"| `a\\|b` | |\n|---|---|\n| 1 | 2 |": "<table><tr><th><code>a|b</code></th><th></th></tr>" +
			"<tr><td>1</td><td>2</td></tr></table>",
		"- a\n  b\n- c":            "<ul><li>ab</li><li>c</li></ul>",
		"```laurent\n# a < b\n```": `<pre class="laurent"><code># a &lt; b</code></pre>`,
		"## The `f(x)`, twice":     `<h2 id="p/the-fx-twice">The <code>f(x)</code>, twice</h2>`,
	} {
		if got := strings.ReplaceAll(convert("p", text).String(), "\n", ""); got != want {
			t.Errorf("%s\ngot  %s\nwant %s", text, got, want)
		}
	}
}
