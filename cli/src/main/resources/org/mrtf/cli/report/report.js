const slider = document.getElementById("slice");
slider?.addEventListener("input", () => {
  for (const element of document.querySelectorAll("[data-slice]")) {
    element.hidden = element.dataset.slice !== slider.value;
  }
});
