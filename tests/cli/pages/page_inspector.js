// Opens each page in the list `pages` on a desktop, a phone and A4 paper, and leaves its faults in #seen.
// In the first, which has load cases, it also chooses one, goes away, and comes back.
"use strict";

{
  const media = { desktop: 1280, phone: 390, paper: 673 }; // A4 within its margins
  const leastText = 8; // pixels

  /** @type {(frame: HTMLIFrameElement, go: () => void) => Promise<Document>} */
  const loaded = (frame, go) =>
    new Promise((resolve) => {
      frame.onload = () => setTimeout(() => resolve(frame.contentDocument ?? document), 50);
      go();
    });

  /** @type {(file: string, width: number) => Promise<[HTMLIFrameElement, Document]>} */
  const open = async (file, width) => {
    const frame = Object.assign(document.createElement("iframe"), { src: file, width, height: 800 });
    return [frame, await loaded(frame, () => document.body.append(frame))];
  };

  /** @type {(node: Node) => Node[]} */
  const textsIn = (node) => (node.hasChildNodes() ? [...node.childNodes].flatMap(textsIn) : [node]);

  /** @type {(page: Document) => string[]} words and numbers that run over two lines */
  const splitWords = (page) =>
    [...page.querySelectorAll("td:not(.long), th:not(.long), .cards b")].flatMap(textsIn).flatMap((text) =>
      [...(text.textContent ?? "").matchAll(/\w[\w.,]*\w(e-\d+)?/g)].flatMap((word) => {
        const range = page.createRange();
        range.setStart(text, word.index ?? 0);
        range.setEnd(text, (word.index ?? 0) + word[0].length);
        return range.getClientRects().length > 1 ? [`"${word[0]}" is split`] : [];
      }));

  /** @type {(page: Document) => string[]} */
  const faultsOf = (page) => {
    const boxes = [page.documentElement, ...page.querySelectorAll(".table")];
    const cut = boxes.filter((box) => box.scrollWidth > box.clientWidth + 1);
    const tiny = [...page.querySelectorAll("text")].filter(
      (text) => parseFloat(getComputedStyle(text).fontSize) * Math.hypot(text.getScreenCTM()?.a ?? 1, text.getScreenCTM()?.b ?? 0) < leastText);
    return [
      ...cut.map((box) => `"${box.textContent?.trim().slice(0, 40)}" is cut off`),
      ...tiny.slice(0, 1).map((text) => `"${text.textContent}" is too small`),
      ...splitWords(page),
    ];
  };

  /** @type {(page: Document) => (string | null | undefined)[]} all that names the chosen load case */
  const choiceIn = (page) => [
    page.querySelector("select")?.value,
    page.querySelector("#main .state")?.textContent,
    page.querySelector("[data-follows=hole] figcaption")?.textContent,
    [...page.querySelectorAll("section")].filter((tables) => tables.offsetHeight > 0).map((tables) => tables.querySelector("h3")?.textContent).join(),
  ];

  const inspect = async () => {
    const pages = document.body.dataset.pages?.split(" ") ?? [];
    const faults = [];
    for (const file of pages) {
      for (const [medium, width] of Object.entries(media)) {
        const [frame, page] = await open(file, width);
        const style = page.querySelector("style");
        if (medium === "paper" && style)
          style.textContent = style.innerHTML.replace(/@media screen/g, "@media speech").replace(/@media print/g, "@media all");
        faults.push(...faultsOf(page).map((fault) => `${file} on ${medium}: ${fault}`));
        frame.remove();
      }
    }
    /** @type {(page: Document) => number | undefined} */
    const pictureEndIn = (page) => page.querySelector(".lead canvas")?.getBoundingClientRect().bottom;
    const [phone, narrow] = await open(pages[0], media.phone);
    const pictureEndOnPhone = pictureEndIn(narrow);
    phone.remove();
    const [frame, page] = await open(pages[0], media.desktop);
    const first = choiceIn(page);
    const pictureEnd = pictureEndIn(page);
    const list = page.querySelector("select");
    if (list) list.value = "pinC";
    list?.dispatchEvent(new Event("change", { bubbles: true }));
    const chosen = choiceIn(page);
    await loaded(frame, () => frame.contentWindow?.location.assign("away.html"));
    const back = choiceIn(await loaded(frame, () => history.back()));
    return { faults, first, pictureEnd, pictureEndOnPhone, chosen, back };
  };

  inspect().then((seen) => (document.body.innerHTML = `<p id="seen">${encodeURIComponent(JSON.stringify(seen))}</p>`));
}
