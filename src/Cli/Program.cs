using System.CommandLine;

return new RootCommand("Solves ordinary differential equations, with proved error bounds.").Parse(args).Invoke();
