using Certode.Cli;

NativeTwin.TryHandOver(args);
using var interruption = new Interruption();
return Application.Run(args, Shell.ForConsole(interruption.Token));
