#include "tests/support/process.h"

#include <arpa/inet.h>
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "wire/http.h"

#define ANNOUNCEMENT "listening on "
#define fail_process(...) fail(HY_RTI_INTERNAL_ERROR, __VA_ARGS__)

enum { START_TIMEOUT_MS = 30000, STOP_TIMEOUT_MS = 15000, PAUSE_US = 2000, COULD_NOT_RUN = 127 };

static uint64_t milliseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000 + (uint64_t)now.tv_nsec / 1000000;
}

hy_status process_fork(struct process *process, int (*run)(void *context), void *context)
{
    fflush(NULL);
    pid_t parent = getpid(), pid = fork();
    if (pid < 0)
        return fail_process("cannot fork: %s", strerror(errno));
    if (pid) {
        *process = (struct process){.pid = pid};
        return HY_OK;
    }
    int status = prctl(PR_SET_PDEATHSIG, SIGKILL) || getppid() != parent ? COULD_NOT_RUN : run(context);
    fflush(NULL);
    _exit(status);
}

struct command {
    const char *const *arguments;
    const char *log_path;
    int output;
};

static int execute(void *context)
{
    const struct command *command = context;
    int log = command->log_path ? open(command->log_path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0644) : 2;
    if (dup2(command->output, STDOUT_FILENO) >= 0 && dup2(log, STDERR_FILENO) >= 0)
        execv(command->arguments[0], (char *const *)command->arguments);
    fprintf(stderr, "cannot run %s: %s\n", command->arguments[0], strerror(errno));
    return COULD_NOT_RUN;
}

static bool read_line(int descriptor, uint64_t deadline, char *line, size_t size)
{
    for (size_t used = 0; used < size; used++) {
        uint64_t now = milliseconds();
        struct pollfd input = {descriptor, POLLIN};
        if (now >= deadline || poll(&input, 1, (int)(deadline - now)) <= 0 || read(descriptor, line + used, 1) != 1)
            return false;
        if (line[used] == '\n') {
            line[used] = 0;
            return true;
        }
    }
    return false;
}

static bool read_url(struct process *process)
{
    char line[sizeof process->url];
    if (!read_line(process->output, milliseconds() + START_TIMEOUT_MS, line, sizeof line) ||
        strncmp(line, ANNOUNCEMENT, strlen(ANNOUNCEMENT)) != 0)
        return false;
    snprintf(process->url, sizeof process->url, "%s", line + strlen(ANNOUNCEMENT));
    return true;
}

hy_status process_serve(struct process *process, const char *const *arguments, const char *log_path)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC))
        return fail_process("cannot make a pipe: %s", strerror(errno));
    hy_status status = process_fork(process, execute, &(struct command){arguments, log_path, ends[1]});
    close(ends[1]);
    if (status) {
        close(ends[0]);
        return status;
    }
    process->output = ends[0];
    if (read_url(process))
        return HY_OK;
    process_kill(process);
    return fail_process("%s did not say where it listens", arguments[0]);
}

static size_t discard(char *data, size_t size, size_t count, void *context)
{
    (void)data, (void)context;
    return size * count;
}

static bool is_healthy(const struct process *process)
{
    char url[sizeof process->url + sizeof "/healthz"];
    snprintf(url, sizeof url, "%s/healthz", process->url);
    CURL *transfer;
    if (http_transfer_new(url, DEFAULT_ROUTE, &transfer))
        return false;
    long code = 0;
    curl_easy_setopt(transfer, CURLOPT_WRITEFUNCTION, discard);
    curl_easy_setopt(transfer, CURLOPT_TIMEOUT_MS, 1000L);
    if (!curl_easy_perform(transfer))
        curl_easy_getinfo(transfer, CURLINFO_RESPONSE_CODE, &code);
    curl_easy_cleanup(transfer);
    return code == 200;
}

hy_status process_await_ready(struct process *process)
{
    for (uint64_t deadline = milliseconds() + START_TIMEOUT_MS; !is_healthy(process); usleep(PAUSE_US)) {
        if (process_has_ended(process))
            return fail_process("the server at %s ended before it was ready", process->url);
        if (milliseconds() >= deadline)
            return fail_process("the server at %s is not ready after %d s", process->url, START_TIMEOUT_MS / 1000);
    }
    return HY_OK;
}

void process_signal(const struct process *process, int number)
{
    if (process->pid)
        kill(process->pid, number);
}

bool process_has_ended(const struct process *process)
{
    siginfo_t ending = {0};
    return !process->pid || waitid(P_PID, (id_t)process->pid, &ending, WEXITED | WNOHANG | WNOWAIT) || ending.si_pid;
}

/* Returns the wait status. The URL stays, so that a server can be started again at the same address. */
static int reap(struct process *process)
{
    int status = 0;
    while (process->pid && waitpid(process->pid, &status, 0) < 0 && errno == EINTR)
        continue;
    if (process->output)
        close(process->output);
    process->pid = process->output = 0;
    return status;
}

void process_kill(struct process *process)
{
    process_signal(process, SIGKILL);
    reap(process);
}

hy_status process_wait(struct process *process, int timeout_ms)
{
    int pid = process->pid;
    for (uint64_t deadline = milliseconds() + (uint64_t)timeout_ms; !process_has_ended(process); usleep(PAUSE_US)) {
        if (milliseconds() >= deadline) {
            process_kill(process);
            return fail_process("process %d did not end within %d ms", pid, timeout_ms);
        }
    }
    int status = reap(process);
    if (WIFSIGNALED(status))
        return fail_process("process %d was ended by signal %d", pid, WTERMSIG(status));
    return WEXITSTATUS(status) ? fail_process("process %d exited with %d", pid, WEXITSTATUS(status)) : HY_OK;
}

hy_status process_stop(struct process *process)
{
    process_signal(process, SIGCONT);
    process_signal(process, SIGTERM);
    return process_wait(process, STOP_TIMEOUT_MS);
}

hy_status process_reserve_port(int *holder, unsigned *port)
{
    struct sockaddr_in address = {AF_INET, 0, {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof address;
    int bound = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (bound < 0 || setsockopt(bound, SOL_SOCKET, SO_REUSEADDR, &(int){true}, sizeof(int)) ||
        bind(bound, (struct sockaddr *)&address, size) || getsockname(bound, (struct sockaddr *)&address, &size)) {
        hy_status status = fail_process("cannot reserve a port: %s", strerror(errno));
        close(bound);
        return status;
    }
    *holder = bound;
    *port = ntohs(address.sin_port);
    return HY_OK;
}

hy_status process_make_directory(char *path, size_t size)
{
    const char *parent = getenv("TMPDIR");
    snprintf(path, size, "%s/halyard-XXXXXX", parent && *parent ? parent : "/tmp");
    return mkdtemp(path) ? HY_OK : fail_process("cannot make the directory %s: %s", path, strerror(errno));
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *position)
{
    (void)status, (void)kind, (void)position;
    return remove(path);
}

void process_remove_directory(const char *path)
{
    nftw(path, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}
