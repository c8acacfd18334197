#include "host/reserve.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

enum { PLENTY = 64 * 1024 * 1024 };

/* How large the file could become if it took all that is free. */
static uint64_t utmost_size(int file)
{
    struct stat about;
    struct statvfs disk;
    if (fstat(file, &about) || fstatvfs(file, &disk) || !disk.f_blocks) /* some file systems do not say */
        return UINT64_MAX;
    return (uint64_t)about.st_blocks * S_BLKSIZE + (uint64_t)disk.f_bavail * disk.f_frsize;
}

/* It looks first, because ext4 keeps what a failed fallocate has got, which is all that was free. */
static bool set_aside(struct reserve *reserve, uint64_t size)
{
    uint64_t utmost = utmost_size(reserve->file);
    if (size > utmost)
        return false;
    int error;
    do
        error = fallocate(reserve->file, FALLOC_FL_KEEP_SIZE, (off_t)reserve->reach, (off_t)(size - reserve->reach))
                    ? errno
                    : 0;
    while (error == EINTR);
    if (error == ENOSPC || error == EDQUOT || error == EFBIG || (error && size + PLENTY > utmost))
        return false;
    reserve->reach = size;
    return true;
}

bool reserve_extend(struct reserve *reserve, uint64_t size, uint64_t ahead)
{
    return size <= reserve->reach || set_aside(reserve, size + ahead) || (ahead && set_aside(reserve, size));
}

void reserve_cut(struct reserve *reserve, uint64_t size)
{
    if (size < reserve->reach && !ftruncate(reserve->file, (off_t)size))
        reserve->reach = size;
}
