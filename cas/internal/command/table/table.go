// Package table assembles the chapters of commands. Importing it installs them.
package table

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/command/differential"
	"github.com/laurent/laurent/cas/internal/command/equations"
	"github.com/laurent/laurent/cas/internal/command/forms"
	"github.com/laurent/laurent/cas/internal/command/inverses"
	"github.com/laurent/laurent/cas/internal/command/lists"
	"github.com/laurent/laurent/cas/internal/command/matrices"
	"github.com/laurent/laurent/cas/internal/command/operators"
	"github.com/laurent/laurent/cas/internal/command/output"
	"github.com/laurent/laurent/cas/internal/command/partial"
	"github.com/laurent/laurent/cas/internal/command/perturbations"
	"github.com/laurent/laurent/cas/internal/command/polygons"
	"github.com/laurent/laurent/cas/internal/command/results"
	"github.com/laurent/laurent/cas/internal/command/scalars"
	"github.com/laurent/laurent/cas/internal/command/series"
	"github.com/laurent/laurent/cas/internal/command/spectra"
	"github.com/laurent/laurent/cas/internal/command/sums"
	"github.com/laurent/laurent/cas/internal/command/workspace"
)

func init() {
	command.Install(partial.Install(table(), partial.LinearRules, spectra.SeriesRules, inverses.SeriesRules,
		differential.SeriesRules, perturbations.SeriesRules))
}

func area(title string, groups ...[]command.Command) command.Area {
	return command.Area{Title: title, Commands: slices.Concat(groups...)}
}

// table lists every command, in the order of the reference.
func table() []command.Area {
	return []command.Area{
		area("Workspace",
			workspace.Commands,
			workspace.FactCommands,
			workspace.FunctionCommands,
			workspace.FileCommands,
			workspace.MatrixFileCommands,
			output.FileCommands,
		),
		area("Lists",
			lists.Commands,
		),
		area("Scalars",
			scalars.Commands,
			scalars.PolynomialCommands,
			scalars.FunctionCommands,
			scalars.FloatCommands,
			scalars.ApproximateCommands,
		),
		area("Special functions",
			scalars.SpecialCommands(),
			scalars.GenericCommands,
		),
		area("Series",
			series.Commands,
			series.SeveralCommands,
			series.IntegralCommands,
		),
		area("Matrices",
			matrices.Commands,
			matrices.FunctionCommands,
		),
		area("Equations",
			equations.Commands,
			equations.SeriesCommands,
			equations.WellCommands,
		),
		area("Output",
			output.ExportCommands,
			output.PlotCommands,
		),
		area("Results",
			results.Commands,
		),
		area("Perturbed matrices", adapt.AtTheirPoints(
			spectra.EigenCommands,
			spectra.SeveralCommands,
			spectra.StepCommands,
			spectra.EffectiveCommands,
			spectra.TransformCommands,
			inverses.Commands,
		)),
		area("Sums and radii",
			sums.Commands,
			command.Reading(spectra.ExceptionalCommands),
			output.RadiusCommands,
		),
		area("Operators",
			operators.Commands,
			operators.StateCommands,
			operators.BasisCommands,
			adapt.AtTheirPoints(operators.SolverCommands),
		),
		area("Newton polygons", adapt.AtTheirPoints(
			polygons.Commands,
			differential.PolygonCommands,
		)),
		area("Normal forms and parameters",
			command.Reading(forms.Commands),
			forms.CaseCommands,
		),
		area("Differential equations", adapt.AtTheirPoints(
			differential.EquationCommands,
			differential.FormalCommands,
			differential.StepCommands,
			differential.ClassCommands,
			differential.EquivalenceCommands,
		)),
		area("True solutions",
			differential.SolutionCommands,
			differential.TransitionCommands,
			differential.StokesCommands,
		),
		area("Singular perturbations", adapt.AtTheirPoints(
			perturbations.Commands,
			perturbations.ScaleCommands,
			perturbations.StepCommands,
		), perturbations.MatchingCommands, output.MatchedCommands),
	}
}
