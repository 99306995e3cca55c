# Completion for fish. bbg itself says what can come next.
function __bbg_complete
    set -l words (commandline -opc | string replace -r '^~/' "$HOME/")
    set -l typed (commandline -ct)
    set -l plain (string unescape -- "$typed")
    set -l lines ($words[1] completions fish -- $words[2..] "$plain" 2>/dev/null)
    switch "$lines[1]"
        case files
            set -l option (string match -r -- '^--[^=]*=' "$typed")
            printf '%s\n' "$option"(__fish_complete_path (string replace -r -- '^--[^=]*=' '' "$typed"))
        case folders
            __fish_complete_directories "$typed"
        case words
            string join \n -- $lines[2..]
    end
end
complete -c bbg -f -a '(__bbg_complete)'
