/** Exponential frecency: each request is worth half as much after HALF_LIFE more, and the list is sorted by the sums. */
export default class Frecency {
  static id = 'frecency';
  static HALF_LIFE = 1000;
  requests = 0;

  // A value is log2(1 + the sum of 2^(t / HALF_LIFE)). New requests weigh more, so old scores need never be decayed.
  serve(request, list) {
    const now = ++this.requests / Frecency.HALF_LIFE;
    for (const item of request) {
      const score = now + Math.log2(1 + 2 ** (list.value(item) - now));
      let [low, high] = [1, list.position(item)];
      while (low < high) {
        const middle = (low + high) >> 1;
        if (list.value(list.itemAt(middle)) < score) high = middle;
        else low = middle + 1;
      }
      list.setValue(item, score);
      list.move(item, low);
    }
  }

  save() {
    return this.requests;
  }

  load(requests) {
    this.requests = requests;
  }
}
