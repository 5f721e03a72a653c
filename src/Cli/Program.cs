using Certode.Cli;

using var interruption = new Interruption();
return Application.Run(args, Shell.ForConsole(interruption.Token));
