#pragma once

/// Marks what the libraries export. Everything else is hidden.
#define TRAPEZE_API __attribute__((visibility("default")))
/// Hides a private part of an exported class.
#define TRAPEZE_LOCAL __attribute__((visibility("hidden")))
