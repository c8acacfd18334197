#include "host/byte_counts.h"

#include <linux/tcp.h>
#include <netinet/in.h>

void byte_counts_read(int socket, struct byte_counts *bytes)
{
    struct tcp_info info = {0};
    if (!getsockopt(socket, IPPROTO_TCP, TCP_INFO, &info, &(socklen_t){sizeof info}))
        *bytes = (struct byte_counts){info.tcpi_bytes_acked, info.tcpi_bytes_received};
}
