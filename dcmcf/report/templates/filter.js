const MOST_LINES = 1000;
for (const box of document.querySelectorAll("input[data-filters]")) {
  const rows = [...document.getElementById(box.dataset.filters).children];
  const names = rows.map(row => row.querySelector("td, summary > span").textContent.toLowerCase());
  // A long list goes on as text: an entry is a line, and the indented lines after it.
  const rest = document.querySelector(`details[data-continues="${box.dataset.filters}"]`);
  const text = rest?.querySelector("pre");
  const entries = text ? text.textContent.split(/^(?! {4}|$)/m) : [];
  const headings = entries.map(entry => entry.slice(0, entry.indexOf("\n")).replace(/: size .*/, "").toLowerCase());
  const show = found => {
    const more = found.length - MOST_LINES;
    text.textContent = found.slice(0, MOST_LINES).join("") + (more > 0 ? `and ${more} more; filter by name to see them` : "");
  };
  if (text) show(entries);
  box.parentElement.hidden = false;
  box.addEventListener("input", () => {
    const words = box.value.toLowerCase().split(/(?:\s|-?>|→)+/);
    const matches = name => words.every(word => name.includes(word));
    rows.forEach((row, i) => { row.hidden = !matches(names[i]); });
    const found = entries.filter((_, i) => matches(headings[i]));
    if (text) {
      show(found);
      rest.open = found.length > 0 && box.value.trim() !== "";
    }
    const count = rows.filter(row => !row.hidden).length + found.length;
    box.nextElementSibling.textContent = `${count} of ${rows.length + entries.length}`;
  });
}
