<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" level="3" version="1"
      xmlns:fbc="http://www.sbml.org/sbml/level3/version1/fbc/version2" fbc:required="false">
  <model id="ferment" fbc:strict="true">
    <notes>
      <p xmlns="http://www.w3.org/1999/xhtml">An invented cell, which respires or ferments.</p>
    </notes>
    <listOfCompartments>
      <compartment id="c" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="M_glc" name="glucose" compartment="c" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="M_o2" name="oxygen" compartment="c" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="M_pyr" name="pyruvate" compartment="c" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="M_atp" name="ATP" compartment="c" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="zero" value="0" constant="true"/>
      <parameter id="unlimited" value="INF" constant="true"/>
      <parameter id="glucose_supply" value="-10" constant="true"/>
      <parameter id="oxygen_supply" value="-12" constant="true"/>
      <parameter id="upkeep" value="2" constant="true"/>
    </listOfParameters>
    <listOfReactions>
      <reaction id="R_EX_glc" reversible="true" fast="false" fbc:lowerFluxBound="glucose_supply" fbc:upperFluxBound="zero">
        <listOfReactants>
          <speciesReference species="M_glc" stoichiometry="1" constant="true"/>
        </listOfReactants>
      </reaction>
      <reaction id="R_EX_o2" reversible="true" fast="false" fbc:lowerFluxBound="oxygen_supply" fbc:upperFluxBound="zero">
        <listOfReactants>
          <speciesReference species="M_o2" stoichiometry="1" constant="true"/>
        </listOfReactants>
      </reaction>
      <reaction id="R_glycolysis" reversible="false" fast="false" fbc:lowerFluxBound="zero" fbc:upperFluxBound="unlimited">
        <listOfReactants>
          <speciesReference species="M_glc" stoichiometry="1" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_pyr" stoichiometry="2" constant="true"/>
          <speciesReference species="M_atp" stoichiometry="2" constant="true"/>
        </listOfProducts>
      </reaction>
      <reaction id="R_respiration" reversible="false" fast="false" fbc:lowerFluxBound="zero" fbc:upperFluxBound="unlimited">
        <listOfReactants>
          <speciesReference species="M_pyr" stoichiometry="1" constant="true"/>
          <speciesReference species="M_o2" stoichiometry="3" constant="true"/>
        </listOfReactants>
        <listOfProducts>
          <speciesReference species="M_atp" stoichiometry="14" constant="true"/>
        </listOfProducts>
      </reaction>
      <reaction id="R_ethanol" reversible="false" fast="false" fbc:lowerFluxBound="zero" fbc:upperFluxBound="unlimited">
        <listOfReactants>
          <speciesReference species="M_pyr" stoichiometry="1" constant="true"/>
        </listOfReactants>
      </reaction>
      <reaction id="R_maintenance" reversible="false" fast="false" fbc:lowerFluxBound="upkeep" fbc:upperFluxBound="unlimited">
        <listOfReactants>
          <speciesReference species="M_atp" stoichiometry="1" constant="true"/>
        </listOfReactants>
      </reaction>
      <reaction id="R_growth" reversible="false" fast="false" fbc:lowerFluxBound="zero" fbc:upperFluxBound="unlimited">
        <listOfReactants>
          <speciesReference species="M_pyr" stoichiometry="4" constant="true"/>
          <speciesReference species="M_atp" stoichiometry="40" constant="true"/>
        </listOfReactants>
      </reaction>
    </listOfReactions>
    <fbc:listOfObjectives fbc:activeObjective="obj">
      <fbc:objective fbc:id="obj" fbc:type="maximize">
        <fbc:listOfFluxObjectives>
          <fbc:fluxObjective fbc:reaction="R_growth" fbc:coefficient="1"/>
        </fbc:listOfFluxObjectives>
      </fbc:objective>
    </fbc:listOfObjectives>
  </model>
</sbml>
