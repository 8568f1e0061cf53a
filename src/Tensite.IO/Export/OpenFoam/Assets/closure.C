// Written by Tensite. An fvOption that adds the laws in laws.H to an incompressible k-omega SST or k-epsilon model.
// The stress adds to the Reynolds stress <u'u'>, and the production to that of k.

#include "IOdictionary.H"
#include "addToRunTimeSelectionTable.H"
#include "fvMatrices.H"
#include "fvOption.H"
#include "fvc.H"
#include "fvmLaplacian.H"
#include "fvmSup.H"
#include "linear.H"
#include "turbulenceModel.H"
#include "wallDist.H"
#include "wallFvPatch.H"

namespace Foam
{
namespace
{

const turbulenceModel& turbulenceOf(const fvMesh& mesh)
{
    return mesh.lookupObject<turbulenceModel>(turbulenceModel::propertiesName);
}

template<class FieldType>
tmp<FieldType> tensiteInput(const fvMesh& mesh, const word& name)
{
    return tmp<FieldType>(mesh.lookupObject<FieldType>(name));
}

// The model supplies the scalars that the solver has no field for.
template<>
tmp<volScalarField> tensiteInput(const fvMesh& mesh, const word& name)
{
    if (!mesh.foundObject<volScalarField>(name))
    {
        if (name == "omega") return turbulenceOf(mesh).omega();
        if (name == "epsilon") return turbulenceOf(mesh).epsilon();
        if (name == "nu") return turbulenceOf(mesh).nu();
        if (name == "yWall") return tmp<volScalarField>(wallDist::New(mesh).y());
    }

    return tmp<volScalarField>(mesh.lookupObject<volScalarField>(name));
}

#include "laws.H"

// A term that is not listed has the coefficient 0.
scalarList readCoefficients(const dictionary& dict, const word& key, const stringList& terms)
{
    scalarList coefficients(terms.size(), Zero);
    List<Tuple2<string, scalar>> given;
    dict.readIfPresent(key, given);
    for (const auto& entry : given)
    {
        const label index = terms.find(entry.first());
        if (index < 0)
        {
            FatalIOErrorInFunction(dict)
                << "This library has no " << key << " term " << entry.first() << ". It has " << terms << exit(FatalIOError);
        }

        coefficients[index] += entry.second();
    }

    return coefficients;
}

} // namespace

namespace fv
{

class tensiteClosure : public option
{
    scalarList stressCoefficients_, productionCoefficients_;
    label rampIterations_ = 0;
    bool stressProduces_ = true;
    scalar C1_ = 1.44;

    // Made for omega or epsilon, whose equation comes first, and kept for k.
    tmp<volScalarField> production_;

    // Of the runs that this one goes on from.
    label earlierIterations_ = 0;

    label iterations() const
    {
        return earlierIterations_ + mesh_.time().timeIndex() - mesh_.time().startTimeIndex();
    }

    scalar ramp() const
    {
        return iterations() < rampIterations_ ? scalar(iterations())/rampIterations_ : 1;
    }

    // Kept with each written time, so that a restart does not take the laws out of a solution that has them.
    IOdictionary progress(IOobject::readOption reading) const
    {
        const Time& time = mesh_.time();
        const IOobject file(name_ + "Properties", time.timeName(), "uniform", mesh_, reading, IOobject::NO_WRITE, false);
        return IOdictionary(file);
    }

    tmp<volSymmTensorField> stress() const
    {
        auto sum = volSymmTensorField::New(name_ + "Stress", mesh_, dimensionedSymmTensor(sqr(dimVelocity), Zero));
        addStress(mesh_, scalarField(ramp()*scalarField(stressCoefficients_)), sum.ref());

        // The friction at a wall is the wall function's, and the gradient there is not resolved. So a wall gets only the normal
        // stress of the cell beside it.
        for (auto& patchField : sum.ref().boundaryFieldRef())
        {
            if (isA<wallFvPatch>(patchField.patch()))
            {
                const vectorField normal(patchField.patch().nf());
                patchField == (normal & patchField.patchInternalField() & normal)*sqr(normal);
            }
        }

        return sum;
    }

    tmp<volScalarField> production() const
    {
        auto sum = volScalarField::New(name_ + "Production", mesh_, dimensionedScalar(sqr(dimVelocity)/dimTime, Zero));
        addProduction(mesh_, scalarField(ramp()*scalarField(productionCoefficients_)), sum.ref());
        if (stressProduces_ && !stressCoefficients_.empty())
        {
            sum.ref() -= stress() && symm(fvc::grad(turbulenceOf(mesh_).U()));
        }

        return sum;
    }

    // The part of a stress that acts as a positive viscosity. It is capped, since the strain alone may vanish.
    tmp<volScalarField> viscosityOf(const volSymmTensorField& extra, const volVectorField& U) const
    {
        const scalar mostOverModel = 10;
        const volSymmTensorField strain(symm(fvc::grad(U)));
        const volScalarField along(-(extra && strain)/(2*magSqr(strain) + dimensionedScalar(dimless/sqr(dimTime), ROOTVSMALL)));
        return min(max(along, dimensionedScalar(dimViscosity, Zero)), mostOverModel*turbulenceOf(mesh_).nuEff());
    }

    // The model keeps its blending function to itself. This is Menter's F1, with the usual constants.
    tmp<volScalarField> gammaOfSST(const volScalarField& k, const volScalarField& omega) const
    {
        const scalar alphaOmega2 = 0.856, betaStar = 0.09, gamma1 = 5.0/9.0, gamma2 = 0.44;
        const volScalarField& y = wallDist::New(mesh_).y();
        const volScalarField cross
        (
            max(2*alphaOmega2*(fvc::grad(k) & fvc::grad(omega))/omega, dimensionedScalar(dimless/sqr(dimTime), 1e-10))
        );
        const volScalarField near(max(sqrt(k)/(betaStar*omega*y), 500*turbulenceOf(mesh_).nu()/(sqr(y)*omega)));
        return gamma2 + (gamma1 - gamma2)*tanh(pow4(min(min(near, 4*alphaOmega2*k/(cross*sqr(y))), scalar(10))));
    }

    void readSettings()
    {
        stressCoefficients_ = readCoefficients(coeffs_, "stress", stressTerms);
        productionCoefficients_ = readCoefficients(coeffs_, "production", productionTerms);
        coeffs_.readIfPresent("rampIterations", rampIterations_);
        coeffs_.readIfPresent("stressProduces", stressProduces_);
        coeffs_.readIfPresent("C1", C1_);
    }

public:

    TypeName("tensiteClosure");

    tensiteClosure(const word& name, const word& modelType, const dictionary& dict, const fvMesh& mesh)
    :
        option(name, modelType, dict, mesh)
    {
        fieldNames_ = wordList({"U", "k", mesh.foundObject<volScalarField>("omega") ? "omega" : "epsilon"});
        resetApplied();
        readSettings();
        progress(IOobject::READ_IF_PRESENT).readIfPresent("iterations", earlierIterations_);
    }

    using option::addSup;

    void addSup(fvMatrix<vector>& eqn, const label) override
    {
        const volSymmTensorField extra(stress());
        eqn -= fvc::div(mesh_.Sf() & linearInterpolate(extra));

        // An explicit viscosity above the model's own makes the iterations oscillate. These two cancel in a converged solution.
        const volVectorField& U = eqn.psi();
        const volScalarField viscosity(viscosityOf(extra, U));
        eqn += fvm::laplacian(viscosity, U, "laplacian(nuEff,U)") - fvc::laplacian(viscosity, U, "laplacian(nuEff,U)");

        if (mesh_.time().writeTime())
        {
            IOdictionary saved(progress(IOobject::NO_READ));
            saved.set("iterations", iterations());
            saved.regIOobject::write();
        }
    }

    // A sink is made implicit, which keeps the field positive.
    void addSup(fvMatrix<scalar>& eqn, const label) override
    {
        const volScalarField& field = eqn.psi();
        const volScalarField& k = mesh_.lookupObject<volScalarField>("k");
        const dimensionedScalar leastK(k.dimensions(), SMALL), leastNut(dimViscosity, ROOTVSMALL);
        if (field.name() != "k" || !production_)
        {
            production_ = production();
        }

        if (field.name() == "omega")
        {
            const volScalarField nut(max(turbulenceOf(mesh_).nut(), leastNut));
            eqn -= fvm::SuSp(-gammaOfSST(k, field)()()*production_()()/(nut()*field()), field);
        }
        else
        {
            eqn -= fvm::SuSp(-(field.name() == "k" ? 1 : C1_)*production_()()/max(k(), leastK), field);
        }
    }

    void addSup(const volScalarField&, fvMatrix<vector>&, const label) override
    {
        FatalErrorInFunction << "tensiteClosure needs an incompressible solver for one phase." << exit(FatalError);
    }

    bool read(const dictionary& dict) override
    {
        const bool isRead = option::read(dict);
        readSettings();
        return isRead;
    }
};

defineTypeNameAndDebug(tensiteClosure, 0);
addToRunTimeSelectionTable(option, tensiteClosure, dictionary);

} // namespace fv
} // namespace Foam
