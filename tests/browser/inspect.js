// What a loaded page shows: its faults as [kind, detail], and its links and anchors.
async () => {
  const all = (selector) => [...document.querySelectorAll(selector)];
  const brief = (element) => element.textContent.trim().slice(0, 80);
  all("details").forEach((folded) => (folded.open = true));
  const images = all("img[src]");
  images.forEach((image) => (image.loading = "eager"));
  const decoded = await Promise.allSettled(images.map((image) => image.decode()));

  const content = document.querySelector("article") ?? document.body;
  const tooWide = all("*").filter((box) => box.contains(content) && box.scrollWidth > box.clientWidth + 1);
  const faults = [
    ...all("mjx-merror").map((error) => ["maths", error.dataset.mjxError]),
    // Unless told otherwise, MathJax shows an unknown macro in red and reports nothing.
    ...all('mjx-assistive-mml mtext[mathcolor="red"]').map((macro) => ["maths", `unknown ${brief(macro)}`]),
    ...all(".math:not(:has(mjx-container))").map((math) => ["maths", `not typeset: ${brief(math)}`]),
    ...images.filter((_, i) => decoded[i].status === "rejected").map((image) => ["image", image.src]),
    ...tooWide.slice(-1).map((box) => ["overflow", `${box.scrollWidth} px of content in ${box.clientWidth} px`]),
  ];
  const links = all("a[href]").map((link) => new URL(link.getAttribute("href"), document.baseURI).href);
  return { faults, links: [...new Set(links)], anchors: all("[id]").map((element) => element.id) };
};
