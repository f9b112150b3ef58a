// Reads a JSON list of formulas, and writes a JSON list of what KaTeX and MathJax refuse.
const katex = require("katex");
const { mathjax } = require("mathjax-full/js/mathjax.js");
const { TeX } = require("mathjax-full/js/input/tex.js");
const { SVG } = require("mathjax-full/js/output/svg.js");
const { liteAdaptor } = require("mathjax-full/js/adaptors/liteAdaptor.js");
const { RegisterHTMLHandler } = require("mathjax-full/js/handlers/html.js");
const { AllPackages } = require("mathjax-full/js/input/tex/AllPackages.js");

RegisterHTMLHandler(liteAdaptor());
const tex = new TeX({
  packages: AllPackages.filter((name) => !["noerrors", "noundefined"].includes(name)), // these hide mistakes
  formatError: (_, error) => {
    throw error;
  },
});
const page = mathjax.document("", { InputJax: tex, OutputJax: new SVG() });

const renderers = {
  KaTeX: (formula) => katex.renderToString(formula, { throwOnError: true, strict: "ignore" }),
  MathJax: (formula) => page.convert(formula, { display: false }),
};
const refusals = [];
for (const formula of JSON.parse(require("fs").readFileSync(0, "utf8"))) {
  for (const [renderer, render] of Object.entries(renderers)) {
    try {
      render(formula);
    } catch (error) {
      refusals.push({ renderer, message: error.message, formula: formula.slice(0, 200) });
    }
  }
}
console.log(JSON.stringify(refusals));
