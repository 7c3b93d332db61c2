/* Does to the game what Windows does when its console is closed, which Wine leaves out: runs its
 * handlers on a new thread, and ends it as soon as they return.
 */
#include <windows.h>

int main(void) {
    DWORD id = 0;
    GetWindowThreadProcessId(FindWindowA(NULL, "Marcasite: Seed 7"), &id);
    HANDLE game = OpenProcess(PROCESS_ALL_ACCESS, FALSE, id);
    void *handlers = GetProcAddress(GetModuleHandleA("kernelbase.dll"), "CtrlRoutine");
    /* A game that exits by itself first ends all its other threads, and so this one too. */
    HANDLE witness = CreateRemoteThread(game, NULL, 0, handlers, NULL, CREATE_SUSPENDED, NULL);
    HANDLE thread = CreateRemoteThread(game, NULL, 0, handlers, (void *)CTRL_CLOSE_EVENT, 0, NULL);
    if (!witness || !thread) return 1;
    WaitForSingleObject(thread, INFINITE);
    if (WaitForSingleObject(witness, 0) == WAIT_TIMEOUT) TerminateProcess(game, CONTROL_C_EXIT);
    return 0;
}
