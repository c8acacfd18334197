#include "base/process_mark.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* In /proc/PID/stat, counted from the one after the command's name. */
enum { START_FIELD = 20 };

static bool read_text(const char *path, char *text, size_t room)
{
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    ssize_t size = read(file, text, room - 1);
    close(file);
    text[size > 0 ? size : 0] = 0;
    return size > 0;
}

static unsigned long long namespace_at(const char *path)
{
    struct stat file;
    return stat(path, &file) ? 0 : file.st_ino;
}

/* A /proc that was mounted in another namespace knows us by another id, and so would show the wrong processes. */
static bool proc_is_ours(void)
{
    char id[16] = "";
    return readlink("/proc/self", id, sizeof id - 1) > 0 && strtol(id, NULL, 10) == getpid();
}

static bool write_place(struct process_mark *mark)
{
    char boot[40];
    unsigned long long ids = namespace_at("/proc/self/ns/pid");
    if (!ids || !proc_is_ours() || !read_text("/proc/sys/kernel/random/boot_id", boot, sizeof boot))
        return false;
    snprintf(mark->text, sizeof mark->text, "%.36s %llu %llu ", boot, ids, namespace_at("/proc/self/ns/time"));
    return true;
}

bool process_mark_of(pid_t process, struct process_mark *result)
{
    char path[32], fields[1024];
    snprintf(path, sizeof path, "/proc/%d/stat", (int)process);
    if (!write_place(result) || !read_text(path, fields, sizeof fields))
        return false;
    const char *at = strrchr(fields, ')');
    for (int i = 0; at && i < START_FIELD; i++)
        at = strchr(at + 1, ' ');
    size_t used = strlen(result->text);
    if (at)
        snprintf(result->text + used, sizeof result->text - used, "%d %llu", (int)process, strtoull(at, NULL, 10));
    return at != NULL;
}

bool process_mark_is_from_here(const char *mark, pid_t *process)
{
    struct process_mark place;
    if (!write_place(&place) || strncmp(mark, place.text, strlen(place.text)) != 0)
        return false;
    *process = (pid_t)strtol(mark + strlen(place.text), NULL, 10);
    return *process > 0;
}
