/* A disk that a test can fill: a tmpfs that only this process and its children see. Include cmocka first. */
#pragma once

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <sched.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/mount.h>
#include <unistd.h>

/* Says why, and returns false, if the process may not have mounts of its own. */
static inline bool small_disk_mount(const char *directory, int megabytes)
{
    char options[32];
    snprintf(options, sizeof options, "size=%dm", megabytes);
    if (!unshare(CLONE_NEWNS) && !mount(NULL, "/", NULL, MS_REC | MS_PRIVATE, NULL) &&
        !mount("tmpfs", directory, "tmpfs", 0, options))
        return true;
    print_message("this test needs a mount namespace, and so root: %s\n", strerror(errno));
    return false;
}

static inline void small_disk_unmount(const char *directory)
{
    assert_int_equal(umount2(directory, MNT_DETACH), 0);
}

static inline const char *small_disk_filler(const char *directory)
{
    static char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/filler", directory);
    return path;
}

/* Takes all that is free. */
static inline void small_disk_fill(const char *directory)
{
    static const char block[64 * 1024];
    int file = open(small_disk_filler(directory), O_WRONLY | O_CREAT | O_APPEND, 0600);
    while (write(file, block, sizeof block) > 0)
        continue;
    assert_int_equal(errno, ENOSPC);
    close(file);
}

static inline void small_disk_clear(const char *directory)
{
    assert_int_equal(unlink(small_disk_filler(directory)), 0);
}
