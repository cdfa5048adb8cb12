/* streams pieces|redirect|assign|input */
#include "common.h"
#include <fcntl.h>

static void pieces(void) {
    setbuf(stdout, NULL);
    for (int piece = 0; piece < 3; piece++) {
        char digit = '0' + rank;
        if (piece == 1)
            assert(write(STDOUT_FILENO, &digit, 1) == 1);
        else
            putchar(digit);
        fputc(digit, stderr);
        fflush(stderr);
        others_run();
    }
    puts("");
    fputs("\n", stderr);
}

static void redirect(void) {
    if (rank == 1)
        assert(freopen("one.txt", "w", stdout));
    if (rank == 2)
        dup2(open("two.txt", O_WRONLY | O_CREAT, 0600), STDOUT_FILENO);
    for (int line = 0; line < 2; line++) {
        others_run();
        printf("rank %d line %d\n", rank, line);
    }
    if (rank == 1)
        fclose(stdout);
    others_run();
    if (rank == 0)
        puts("still open");
}

static void assign(void) {
    if (rank == 1)
        stdout = fopen("one.txt", "w");
    others_run();
    printf("rank %d\n", rank);
}

static void input(void) {
    if (rank == 2)
        assert(freopen("own.txt", "r", stdin));
    for (int turn = 0; turn < 2; turn++) {
        int number;
        if (scanf("%d", &number) == 1)
            printf("rank %d read %d\n", rank, number);
        others_run();
    }
}

int main(int argc, char **argv) {
    assert(argc == 2);
    begin();
    char mode = argv[1][0];
    (mode == 'p' ? pieces : mode == 'r' ? redirect : mode == 'a' ? assign : input)();
    return MPI_Finalize();
}
