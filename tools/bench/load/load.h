// The daemon under load. Each part starts a daemon of its own and prints Markdown.
#pragma once

namespace trapeze::bench {

/// Many clients at once. Throws an `Error` unless the screen shows each one's drawing to the bit.
void print_crowd(int clients);

/// A small client's frame times beside each kind of bad neighbour.
void print_floods(int frames, bool quick);

/// What the daemon holds before and after clients are killed in the middle of a request.
void print_kills(int clients);

}  // namespace trapeze::bench
