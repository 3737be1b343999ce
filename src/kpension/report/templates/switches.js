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
  form.hidden = false;
  show();
}
