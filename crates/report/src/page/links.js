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

async function save(name, packed) {
  const bytes = Uint8Array.from(atob(packed), (letter) => letter.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  const href = URL.createObjectURL(await new Response(stream).blob());
  Object.assign(element("a"), { href, download: name }).click();
}

addEventListener("click", (event) => {
  const link = event.target.closest?.("a[href^='#'], a[download][href^='figures/']");
  if (!link) return;
  if (link.hash) return reveal(link.hash);
  // A figure may stand in several places, and only one of its links holds the file.
  const holder = document.querySelector(`[download="${link.download}"][data-packed]`);
  if (!holder) return;
  event.preventDefault();
  save(link.download, holder.dataset.packed);
});
addEventListener("hashchange", () => reveal(location.hash));
// A browser restores the radio buttons after the script has run.
addEventListener("pageshow", () => reveal(location.hash));
reveal(location.hash);
