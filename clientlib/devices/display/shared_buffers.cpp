#include "shared_buffers.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

namespace trapeze::display {

void SharedBuffers::Unmap::operator()(std::byte* data) const {
  munmap(data, kBytes);
}

bool SharedBuffers::prepare() {
  constexpr std::size_t kCount = 8;
  constexpr int kSeals = F_SEAL_SHRINK | F_SEAL_GROW | F_SEAL_SEAL;
  while (buffers_.size() < kCount) {
    wire::Descriptor memfd(memfd_create("trapeze-pixels", MFD_CLOEXEC | MFD_ALLOW_SEALING));
    if (!memfd || ftruncate(memfd.get(), kBytes) != 0) break;
    if (fcntl(memfd.get(), F_ADD_SEALS, kSeals) != 0) break;
    void* data = mmap(nullptr, kBytes, PROT_READ | PROT_WRITE, MAP_SHARED, memfd.get(), 0);
    if (data == MAP_FAILED) break;
    buffers_.push_back({std::move(memfd), {static_cast<std::byte*>(data), Unmap{}}});
  }
  return !buffers_.empty();
}

}  // namespace trapeze::display
