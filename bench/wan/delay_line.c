/* delay_line MILLISECONDS: makes the interfaces `near` and `far`, and hands each IP packet that is sent on one to the
 * other, that much later. It prints a line when they exist, and runs until it is killed.
 *
 * Packets are delayed, not a byte stream, so TCP's handshakes, slow start and windows are as on a real link. The line
 * loses nothing and has no bandwidth of its own. It takes the kernel's segments of up to 64 KB whole, to be cheap. */
#include <fcntl.h>
#include <linux/if.h>
#include <linux/if_tun.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/memory.h"
#include "bench/bench.h"

enum { LARGEST_PACKET = 128 * 1024 };

struct packet {
    struct packet *next;
    double due;
    int destination;
    size_t size;
    char bytes[];
};

/* The delay is constant, so one queue in order of arrival serves both directions. */
struct queue {
    struct packet *first, *last;
};

static int open_interface(const char *name)
{
    struct ifreq request = {.ifr_flags = IFF_TUN | IFF_NO_PI | IFF_VNET_HDR};
    snprintf(request.ifr_name, sizeof request.ifr_name, "%s", name);
    int device = open("/dev/net/tun", O_RDWR | O_NONBLOCK | O_CLOEXEC);
    if (device >= 0 && !ioctl(device, TUNSETIFF, &request) && !ioctl(device, TUNSETOFFLOAD, TUN_F_CSUM | TUN_F_TSO4))
        return device;
    perror("delay_line: cannot make an interface with /dev/net/tun");
    exit(1);
}

static void take_packets(struct queue *queue, int source, int destination, double delay)
{
    static char bytes[LARGEST_PACKET];
    for (ssize_t size; (size = read(source, bytes, sizeof bytes)) > 0;) {
        struct packet *packet = memory_new(sizeof *packet + (size_t)size);
        *packet = (struct packet){NULL, seconds_now() + delay, destination, (size_t)size};
        memcpy(packet->bytes, bytes, packet->size);
        *(queue->first ? &queue->last->next : &queue->first) = packet;
        queue->last = packet;
    }
}

static void deliver_due_packets(struct queue *queue)
{
    for (struct packet *packet; (packet = queue->first) && packet->due <= seconds_now(); free(packet)) {
        queue->first = packet->next;
        if (write(packet->destination, packet->bytes, packet->size) < 0)
            perror("delay_line: a packet is lost");
    }
}

static void await_work(const struct queue *queue, int near, int far)
{
    double seconds = queue->first ? queue->first->due - seconds_now() : 1;
    if (seconds <= 0)
        return;
    long nanoseconds = (long)(seconds * 1e9);
    struct timespec timeout = {nanoseconds / 1000000000, nanoseconds % 1000000000};
    ppoll((struct pollfd[]){{near, POLLIN}, {far, POLLIN}}, 2, &timeout, NULL);
}

int main(int argc, char **argv)
{
    double delay = argc == 2 ? strtod(argv[1], NULL) / 1000 : 0;
    if (!(delay > 0 && delay <= 1)) {
        fprintf(stderr, "usage: delay_line MILLISECONDS\nMILLISECONDS is above 0 and at most 1000.\n");
        return 2;
    }
    memory_abort_on_exhaustion();
    int near = open_interface("near"), far = open_interface("far");
    puts("ready");
    fflush(stdout);
    for (struct queue queue = {0};; await_work(&queue, near, far)) {
        take_packets(&queue, near, far, delay);
        take_packets(&queue, far, near, delay);
        deliver_due_packets(&queue);
    }
}
