/* This program does to the game what Windows does when its console is closed, which Wine does not
 * implement. It runs the game's console handlers on a new thread, and ends the game as soon as they
 * return.
 */
#include <windows.h>

int main(void) {
    HWND window = FindWindowA(NULL, "Marcasite: Seed 7");
    DWORD process_id = 0;
    GetWindowThreadProcessId(window, &process_id);
    HANDLE game = OpenProcess(PROCESS_ALL_ACCESS, FALSE, process_id);

    /* CtrlRoutine is the system function that calls a process's console handlers. */
    void *run_handlers = GetProcAddress(GetModuleHandleA("kernelbase.dll"), "CtrlRoutine");

    /* The idle thread is suspended and never runs. A game that exits by itself first ends all its
     * other threads, so the idle thread ends only if the game has begun to exit.
     */
    HANDLE idle_thread =
        CreateRemoteThread(game, NULL, 0, run_handlers, NULL, CREATE_SUSPENDED, NULL);
    HANDLE handler_thread =
        CreateRemoteThread(game, NULL, 0, run_handlers, (void *)CTRL_CLOSE_EVENT, 0, NULL);
    if (!idle_thread || !handler_thread) {
        return 1;
    }

    WaitForSingleObject(handler_thread, INFINITE);
    BOOL is_still_running = WaitForSingleObject(idle_thread, 0) == WAIT_TIMEOUT;
    if (is_still_running) {
        TerminateProcess(game, CONTROL_C_EXIT);
    }
    return 0;
}
