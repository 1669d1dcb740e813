for (const box of document.querySelectorAll("input[data-filters]")) {
  const rows = [...document.getElementById(box.dataset.filters).children];
  const names = rows.map(row => [...row.querySelectorAll("bdi")].map(n => n.textContent).join(" ").toLowerCase());
  box.parentElement.hidden = false;
  box.addEventListener("input", () => {
    const words = box.value.toLowerCase().split(/\s+/);
    rows.forEach((row, i) => { row.hidden = !words.every(word => names[i].includes(word)); });
    box.nextElementSibling.textContent = `${rows.filter(row => !row.hidden).length} of ${rows.length}`;
  });
}
