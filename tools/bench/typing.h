#pragma once

namespace trapeze::bench {

/// How long a key takes to reach the screen in `trapeze-notes`, with 10,000 lines. Prints Markdown.
void print_typing(int keys);

}  // namespace trapeze::bench
