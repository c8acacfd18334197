#include "host/wrong_scheme.h"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>

#include "wire/refusal.h"

enum { LONGEST_HOLD_SECONDS = 1, LARGEST_REQUEST = 16 * 1024 };

void wrong_scheme_watch(int listener)
{
    setsockopt(listener, IPPROTO_TCP, TCP_DEFER_ACCEPT, &(int){LONGEST_HOLD_SECONDS}, sizeof(int));
}

void wrong_scheme_answer(int connection)
{
    static const char answer[] = "HTTP/1.1 400 Bad Request\r\nConnection: close\r\nContent-Type: text/plain\r\n" //
        REFUSAL_HEADER ": " REFUSAL_OF_SCHEME "\r\n\r\nThis port speaks only https.\n";
    char request[LARGEST_REQUEST];
    if (recv(connection, request, 1, MSG_PEEK | MSG_DONTWAIT) != 1 || request[0] < 'A' || request[0] > 'Z')
        return;
    recv(connection, request, sizeof request, MSG_DONTWAIT); /* unread input would reset the connection */
    send(connection, answer, sizeof answer - 1, MSG_DONTWAIT | MSG_NOSIGNAL);
    shutdown(connection, SHUT_RDWR);
}
