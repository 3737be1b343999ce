// Without scripts the switches stay hidden, and every view shows.
for (const form of document.querySelectorAll("form.switches")) {
  const blocks = [...form.parentElement.querySelectorAll("[data-view]")].map(
    (block) => [block, Object.entries(JSON.parse(block.dataset.view))]
  );
  const show = () => {
    for (const [block, view] of blocks) {
      block.hidden = view.some(([name, value]) => form.elements[name].value !== value);
    }
  };
  form.addEventListener("change", show);
  form.hidden = [...form.elements].every((choice) => choice.options.length < 2);
  show();
}

// A link in the contents opens a folded section.
for (const link of document.querySelectorAll("nav a")) {
  const folded = document.querySelector(`${link.hash} > details`);
  link.addEventListener("click", () => folded?.setAttribute("open", ""));
}
