#include <stdio.h>
#include <string.h>

#include "common.h"

int main(int argc, char **argv)
{
    setvbuf(stdout, NULL, _IOLBF, 0);
    if (argc == 3 && !strcmp(argv[1], "partner")) {
        run_partner(argv[2]);
    } else if (argc == 4 && !strcmp(argv[1], "start")) {
        run_nomad(argv[2], argv[3]);
    } else if (argc == 3 && !strcmp(argv[1], "resume")) {
        run_nomad(NULL, argv[2]);
    } else {
        fputs("usage: nomad partner FOM\n       nomad start FOM LUGGAGE\n       nomad resume LUGGAGE\n", stderr);
        return 2;
    }
    return 0;
}
