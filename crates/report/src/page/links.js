// Unfolds what an address points to, and saves a figure's files from the page itself.

// CSS's `:target` does not match yet while the page loads, so this goes by the address.
function reveal(hash) {
  const target = byId(hash.slice(1));
  if (!target) return;
  const folds = [target.closest("details"), target.matches(".claim") && target.querySelector("details")];
  const folded = folds.filter((fold) => fold && !fold.open);
  for (const fold of folded) fold.open = true;
  const button = target.matches("figure") && byId(`all-${target.id}`);
  const isBehind = button && !button.checked;
  if (isBehind) button.checked = true;
  if (isBehind || folded.length) target.scrollIntoView();
}

function unpacked(packed) {
  const bytes = Uint8Array.from(atob(packed), (letter) => letter.charCodeAt(0));
  return new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
}

function svgFile(ink) {
  const [width, height] = ink.dataset.sides.split(" ");
  const viewBox = ink.ownerSVGElement.getAttribute("viewBox");
  const svg = shape("svg", { width, height, viewBox }, [ink.firstElementChild.cloneNode(true)]);
  return new XMLSerializer().serializeToString(svg);
}

// A figure may stand in several places, and only one of them holds its files.
function contentOf(name) {
  const holder = document.querySelector(`[download="${name}"][data-packed]`);
  const ink = name.endsWith(".svg") && byId(`ink-${name.slice(0, -4)}`);
  return holder ? unpacked(holder.dataset.packed) : ink && svgFile(ink);
}

addEventListener("click", async (event) => {
  const link = event.target.closest?.("a[href^='#'], a[download][href^='figures/']");
  if (!link) return;
  if (link.hash) return reveal(link.hash);
  const content = contentOf(link.download);
  if (!content) return;
  event.preventDefault();
  const type = link.download.endsWith(".svg") ? "image/svg+xml" : "text/csv";
  const file = new Blob([await new Response(content).blob()], { type });
  Object.assign(element("a"), { href: URL.createObjectURL(file), download: link.download }).click();
});
addEventListener("hashchange", () => reveal(location.hash));
// A browser restores the radio buttons after the script has run.
addEventListener("pageshow", () => reveal(location.hash));
reveal(location.hash);
