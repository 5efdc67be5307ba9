/** Every requested item gets a vote, and the one with most votes moves halfway to the front. */
export default class Halfway {
  // `request` has each item once, front-most first. The access has been charged already.
  serve(request, list) {
    let favourite = request[0];
    for (const item of request) {
      list.setValue(item, list.value(item) + 1);
      if (list.value(item) > list.value(favourite)) favourite = item;
    }
    list.move(favourite, Math.ceil(list.position(favourite) / 2));
  }
}
