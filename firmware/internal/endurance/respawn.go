// Package endurance holds the tests that kill the real station, fill its disk, and run it for thousands of scans.
//
// Loading OpenCV's libraries takes most of a start. So that 200 lives cost seconds, a process that has
// Respawn in its environment stops after that, before Go's runtime starts, and forks each life from there.
package endurance

/*
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

__attribute__((constructor)) static void respawn(void) {
	char order;
	if (!getenv("VACHAK_RESPAWN")) return;
	unsetenv("VACHAK_RESPAWN");
	while (read(0, &order, 1) == 1) {
		pid_t life = fork();
		if (life < 0) _exit(1);
		if (life == 0) {
			prctl(PR_SET_PDEATHSIG, SIGKILL);
			return;
		}
		int more = read(0, &order, 1) == 1, status;
		kill(life, SIGKILL);
		waitpid(life, &status, 0);
		const char *end = WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL ? "killed\n" : "ended by itself\n";
		if (write(1, end, strlen(end)) < 0 || !more) break;
	}
	_exit(0);
}
*/
import "C"

const (
	// Respawn makes a process start a life at one byte on stdin, and kill it at the next.
	Respawn = "VACHAK_RESPAWN=1"

	// Killed is the line on stdout once the life is over.
	Killed = "killed"
)
