using System.CommandLine;
using Avalonia.Controls;

var command = new RootCommand("Plays a video at any speed, with its pitch kept.");
command.SetAction(_ => SampleHost.Show(() => new Window()));
return SampleHost.Run(command, args);
