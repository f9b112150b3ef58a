// An extension to JupyterLab 4 and Notebook 7. None of their languages has both our comments and our strings and
// primes. It is written as the container that JupyterLab loads, and borrows all its modules, so it needs no build.
(() => {
  "use strict";

  const keywords = ["and", "else", "for", "if", "in", "not", "or"];
  const constants = ["I", "false", "inf", "pi", "true"];

  const parser = {
    name: "laurent",
    languageData: { commentTokens: { line: "#" }, closeBrackets: { brackets: ["(", "[", "{", '"'] } },
    startState: () => ({ depth: 0 }),
    indent: (state, after, context) => Math.max(0, state.depth - /^[)\]}]/.test(after)) * context.unit,
    token(stream, state) {
      if (stream.eatSpace()) return null;
      if (stream.match(/^#.*/)) return "comment";
      if (stream.match(/^"(\\.|[^"])*"?|^“(\\.|[^"”])*["”]?/)) return "string";
      if (stream.match(/^(\d+(\.(?!\.)\d*)?|\.\d+)([eE][-+]?\d+)?/)) return "number";
      if (stream.match(/^\.[\p{L}_][\p{L}\p{N}_]*/u)) return "property";
      if (stream.match(/^[\p{L}_][\p{L}\p{M}\p{Nd}_₀-₉]*['′’″‴]*/u)) {
        if (keywords.includes(stream.current())) return "keyword";
        if (constants.includes(stream.current())) return "atom";
        return stream.peek() === "(" ? "builtin" : "variable";
      }
      if (stream.match(/^(\.\.|[-+*/^=<>!?−×·≤≥≠→])/)) return "operator";
      const sign = stream.next();
      state.depth = Math.max(0, state.depth + "([{".includes(sign) - ")]}".includes(sign));
      return null;
    },
  };

  // Jupytext takes a fence in Markdown for a code cell only if it knows the language, or the notebook names it.
  function nameLanguage(model) {
    const options = model.getMetadata("jupytext") ?? {};
    if (model.getMetadata("kernelspec")?.language === "laurent" && !options.custom_language_magics) {
      model.setMetadata("jupytext", { ...options, custom_language_magics: "laurent" });
    }
  }

  let shared;

  async function borrow(name) {
    const versions = Object.values(shared[name]);
    return (await (versions.find((version) => version.loaded) ?? versions[0]).get())();
  }

  async function plugins() {
    const { IEditorLanguageRegistry } = await borrow("@jupyterlab/codemirror");
    const { INotebookTracker } = await borrow("@jupyterlab/notebook");
    const { LanguageSupport, StreamLanguage } = await borrow("@codemirror/language");
    return [
      {
        id: "laurent:highlighting",
        autoStart: true,
        requires: [IEditorLanguageRegistry],
        activate(app, languages) {
          const support = new LanguageSupport(StreamLanguage.define(parser));
          languages.addLanguage({ name: "Laurent", mime: "text/x-laurent", extensions: ["lau"], support });
        },
      },
      {
        id: "laurent:jupytext",
        autoStart: true,
        requires: [INotebookTracker],
        activate(app, notebooks) {
          notebooks.widgetAdded.connect((_, { context }) => {
            context.saveState.connect((_, state) => state === "started" && nameLanguage(context.model));
          });
        },
      },
    ];
  }

  window._JUPYTERLAB ??= {};
  window._JUPYTERLAB.laurent = {
    init(scope) {
      shared = scope;
    },
    async get() {
      const module = { __esModule: true, default: await plugins() };
      return () => module;
    },
  };
})();
