"""The style and the script of the page. The cards' style is scoped, since notebooks get it too."""

CARD_STYLE = """
.centralpath { --ink: #1d232a; --quiet: #59636e; --rule: #d8dde3; color: var(--ink); background: #fff;
  font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere;
  .proved { --tone: #17692f; --tint: #e6f5ea; }
  .tested { --tone: #0b5cad; --tint: #e7f1fc; }
  .refuted, .error, .vacuous, .undecided { --tone: #b3202c; --tint: #fdeceb; }
  .misprint { --tone: #855600; --tint: #fff4d6; }
  .noted { --tone: #59636e; --tint: #f0f2f4; }
  math { font-family: "Latin Modern Math", "STIX Two Math", "Cambria Math", "DejaVu Math TeX Gyre", math;
    font-size: 1.12em; }
  mtd { padding: .15em .45em; math-style: compact; }
  code, .id { font: .88em ui-monospace, Menlo, Consolas, monospace; }
  a { color: #0b5cad; text-decoration: none; }
  p { margin: .4em 0; }
  header { display: flex; flex-wrap: wrap; gap: 0 1em; justify-content: space-between; align-items: baseline; }
  header > span, .quiet, summary, figcaption, small, .label { color: var(--quiet); font-size: 13px; }
  h3 { margin: 0; font-size: 16px; }
  h3 code { font-weight: 700; }
  h4 { margin: .9em 0 .3em; font-size: 13px; }
  summary { cursor: pointer; }
  .badge { margin-left: .6em; padding: .1em .6em; border-radius: 1em; white-space: nowrap;
    font: 600 12px system-ui, sans-serif; color: var(--tone); background: var(--tint); }
  .statement { margin: .6em 0; }
  .line { display: flex; align-items: baseline; }
  .label { flex: 0 0 3.4em; }
  .parts { display: flex; flex-wrap: wrap; align-items: baseline; gap: .6em 2.4em; min-width: 0;
    padding: .35em .2em; overflow: auto hidden; }
  .witness, .repair { margin: .7em 0; padding: .01em .9em .3em; border-radius: 6px; background: #fdf6f5; }
  .repair { background: #f4f7fa; }
  .wide { overflow-x: auto; }
  svg { max-width: 100%; }
  .graph path { fill: none; stroke: #8b95a1; }
  .graph .printed { stroke-dasharray: 4 3; }
  .graph path.broken { stroke: #b3202c; stroke-width: 1.6; }
  .graph rect { fill: var(--tint); stroke: var(--tone); stroke-width: .7; }
  .graph .broken rect { stroke-width: 2; }
  .graph text { font: 11px ui-monospace, Menlo, Consolas, monospace; fill: var(--tone); }
  .figures { display: flex; flex-wrap: wrap; gap: .5em 2.5em; }
  figure { margin: 0; width: 420px; max-width: 100%; }
  figcaption .parts { gap: .3em 1.4em; color: var(--ink); }
  .plot text { font-size: 11px; fill: var(--quiet); }
  .plot path { fill: none; stroke-width: 1.5; }
  .plot .grid { stroke: var(--rule); stroke-width: 1; }
  .plot .violation { stroke: #fadcda; stroke-width: 8; }
  .plot .dots { stroke-width: 4; stroke-linecap: round; stroke-dasharray: none; }
  .left { stroke: #0b5cad; border-top: 2px solid #0b5cad; }
  .right { stroke: #c25e00; stroke-dasharray: 5 3; border-top: 2px dashed #c25e00; }
  .key { white-space: nowrap; }
  .key i { display: inline-block; width: 1.6em; margin-right: .4em; vertical-align: middle; }
}
"""

PAGE_STYLE = """
body { max-width: 1040px; margin: 0 auto; padding: 1em 1.2em 4em; }
[hidden] { display: none !important; }
h1 { margin: .4em 0 .2em; font-size: 26px; }
h2 { margin: 1em 0 .4em; font-size: 20px; }
nav { position: sticky; top: 0; z-index: 1; display: flex; flex-wrap: wrap; gap: .4em 1.2em; align-items: center;
  padding: .6em 0; background: #fff; border-bottom: 1px solid var(--rule); }
nav input { flex: 1; }
nav input, nav select { font: inherit; padding: .15em .4em; }
body .findings > summary { margin: .6em 0 .3em; font-size: 15px; font-weight: 600; color: var(--ink); }
.findings ul { margin: 0; padding: 0; }
.findings li { display: grid; grid-template-columns: minmax(0, 1fr) minmax(0, 2fr); gap: 0 1em; padding: .4em 0;
  border-top: 1px solid var(--rule); }
.findings small { display: block; }
article { margin: 1em 0; padding: .8em 1.1em; border: 1px solid var(--rule); border-left: 4px solid var(--tone);
  border-radius: 6px; scroll-margin-top: 6em; }
article:target { outline: 2px solid var(--tone); }
@media (max-width: 640px) { .findings li { display: block; } }
@media print { nav { display: none; } article { break-inside: avoid; } }
"""

SCRIPT = """
const controls = [...document.querySelectorAll("nav [name]")];
function filter() {
  const [text, verdict, words] = controls.map(control => control.value);
  const wanted = words.toLowerCase().split(/\\s+/);
  for (const item of document.querySelectorAll("[data-verdict]")) {
    const data = item.dataset, own = data.words.toLowerCase();
    item.hidden = !((!text || data.text === text) && (!verdict || data.verdict === verdict)
      && wanted.every(word => own.includes(word)));
  }
  for (const list of document.querySelectorAll(".findings")) list.hidden = !list.querySelector("li:not([hidden])");
  const count = selector => document.querySelectorAll(selector).length;
  document.querySelector("nav output").value = `${count("article:not([hidden])")} of ${count("article")} shown`;
}
document.addEventListener("input", filter);
document.addEventListener("click", event => {  // a link to a hidden claim lifts the filter
  const id = event.target.closest("a")?.getAttribute("href").slice(1);
  if (id && document.getElementById(id)?.hidden) {
    for (const control of controls) control.value = "";
    filter();
  }
});
addEventListener("pageshow", filter);
filter();
"""
