<?xml version="1.0"?>
<Portfolio>
  <Trade id="seasoned">
    <TradeType>Swap</TradeType><Envelope><CounterParty>ACME</CounterParty><NettingSetId>N</NettingSetId></Envelope>
    <SwapData><LegData>
      <LegType>Fixed</LegType><Payer>true</Payer><Currency>EUR</Currency><DayCounter>30/360</DayCounter><PaymentConvention>MF</PaymentConvention>
      <Notionals><Notional>10000000</Notional></Notionals>
      <ScheduleData><Rules><StartDate>20240314</StartDate><EndDate>20330314</EndDate><Tenor>1Y</Tenor><Calendar>TARGET</Calendar><Convention>MF</Convention></Rules></ScheduleData>
      <FixedLegData><Rates><Rate>0.021</Rate></Rates></FixedLegData>
    </LegData><LegData>
      <LegType>Floating</LegType><Payer>false</Payer><Currency>EUR</Currency><DayCounter>A360</DayCounter><PaymentConvention>MF</PaymentConvention>
      <Notionals><Notional>10000000</Notional></Notionals>
      <ScheduleData><Rules><StartDate>20240314</StartDate><EndDate>20330314</EndDate><Tenor>6M</Tenor><Calendar>TARGET</Calendar><Convention>MF</Convention></Rules></ScheduleData>
      <FloatingLegData><Index>EUR-EURIBOR-6M</Index><Spreads><Spread>0.001</Spread></Spreads></FloatingLegData>
    </LegData></SwapData>
  </Trade>
  <Trade id="stubs-at-both-ends">
    <TradeType>Swap</TradeType><Envelope><CounterParty>ACME</CounterParty><NettingSetId>N</NettingSetId></Envelope>
    <SwapData><LegData>
      <LegType>Fixed</LegType><Payer>false</Payer><Currency>EUR</Currency><DayCounter>30E/360</DayCounter><PaymentConvention>P</PaymentConvention>
      <Notionals><Notional>10000000</Notional></Notionals>
      <ScheduleData><Rules><StartDate>2026-08-10</StartDate><EndDate>2031-11-20</EndDate><Tenor>1Y</Tenor><Calendar>TARGET</Calendar><Convention>U</Convention><TermConvention>F</TermConvention><FirstDate>2027-02-15</FirstDate><LastDate>2031-02-15</LastDate></Rules></ScheduleData>
      <FixedLegData><Rates><Rate>0.03</Rate></Rates></FixedLegData>
    </LegData><LegData>
      <LegType>Floating</LegType><Payer>true</Payer><Currency>EUR</Currency><DayCounter>A360</DayCounter><PaymentConvention>MF</PaymentConvention>
      <Notionals><Notional>10000000</Notional></Notionals>
      <ScheduleData><Rules><StartDate>2026-08-10</StartDate><EndDate>2031-11-20</EndDate><Tenor>3M</Tenor><Calendar>TARGET</Calendar><Convention>MF</Convention><Rule>Backward</Rule><LastDate>2031-10-15</LastDate></Rules></ScheduleData>
      <FloatingLegData><Index>EUR-EURIBOR-3M</Index></FloatingLegData>
    </LegData></SwapData>
  </Trade>
  <Trade id="month-ends">
    <TradeType>Swap</TradeType><Envelope><CounterParty>ACME</CounterParty><NettingSetId>N</NettingSetId></Envelope>
    <SwapData><LegData>
      <LegType>Fixed</LegType><Payer>false</Payer><Currency>EUR</Currency><DayCounter>30/360</DayCounter><PaymentConvention>MF</PaymentConvention>
      <Notionals><Notional>10000000</Notional></Notionals>
      <ScheduleData><Rules><StartDate>2027-02-28</StartDate><EndDate>2031-02-28</EndDate><Tenor>6M</Tenor><Calendar>TARGET</Calendar><Convention>U</Convention><EndOfMonth>true</EndOfMonth></Rules></ScheduleData>
      <FixedLegData><Rates><Rate>0.02</Rate><Rate>0.02</Rate><Rate>0.025</Rate><Rate>0.03</Rate></Rates></FixedLegData>
    </LegData><LegData>
      <LegType>Floating</LegType><Payer>true</Payer><Currency>EUR</Currency><DayCounter>A360</DayCounter><PaymentConvention>MF</PaymentConvention>
      <Notionals><Notional>10000000</Notional></Notionals>
      <ScheduleData><Rules><StartDate>2027-02-28</StartDate><EndDate>2031-02-28</EndDate><Tenor>6M</Tenor><Calendar>TARGET</Calendar><Convention>MF</Convention><EndOfMonth>true</EndOfMonth></Rules></ScheduleData>
      <FloatingLegData><Index>EUR-EURIBOR-6M</Index></FloatingLegData>
    </LegData></SwapData>
  </Trade>
  <Trade id="amortising">
    <TradeType>Swap</TradeType><Envelope><CounterParty>ACME</CounterParty><NettingSetId>N</NettingSetId></Envelope>
    <SwapData><LegData>
      <LegType>Fixed</LegType><Payer>true</Payer><Currency>EUR</Currency><DayCounter>ACT/ACT</DayCounter><PaymentConvention>MF</PaymentConvention>
      <Notionals><Notional>10000000</Notional><Notional startDate="2028-09-30">6000000</Notional><Notional startDate="2030-03-15">2000000</Notional></Notionals>
      <ScheduleData><Rules><StartDate>2026-09-30</StartDate><EndDate>2031-09-30</EndDate><Tenor>1Y</Tenor><Calendar>TARGET</Calendar><Convention>MF</Convention></Rules></ScheduleData>
      <FixedLegData><Rates><Rate>0.02</Rate></Rates></FixedLegData>
    </LegData><LegData>
      <LegType>Floating</LegType><Payer>false</Payer><Currency>EUR</Currency><DayCounter>A360</DayCounter><PaymentConvention>MF</PaymentConvention>
      <Notionals><Notional>10000000</Notional><Notional startDate="2028-09-30">6000000</Notional><Notional startDate="2030-03-15">2000000</Notional></Notionals>
      <ScheduleData><Rules><StartDate>2026-09-30</StartDate><EndDate>2031-09-30</EndDate><Tenor>6M</Tenor><Calendar>TARGET</Calendar><Convention>MF</Convention></Rules></ScheduleData>
      <FloatingLegData><Index>EUR-EURIBOR-6M</Index><Spreads><Spread>0</Spread><Spread>0.001</Spread><Spread>0.002</Spread></Spreads></FloatingLegData>
    </LegData></SwapData>
  </Trade>
  <Trade id="overnight">
    <TradeType>Swap</TradeType><Envelope><CounterParty>ACME</CounterParty><NettingSetId>N</NettingSetId></Envelope>
    <SwapData><LegData>
      <LegType>Fixed</LegType><Payer>true</Payer><Currency>USD</Currency><DayCounter>A360</DayCounter><PaymentConvention>MF</PaymentConvention><PaymentLag>2</PaymentLag><PaymentCalendar>US,UK</PaymentCalendar>
      <Notionals><Notional>10000000</Notional></Notionals>
      <ScheduleData><Rules><StartDate>2026-06-25</StartDate><EndDate>2031-06-25</EndDate><Tenor>1Y</Tenor><Calendar>US</Calendar><Convention>MF</Convention></Rules></ScheduleData>
      <FixedLegData><Rates><Rate>0.033</Rate></Rates></FixedLegData>
    </LegData><LegData>
      <LegType>Floating</LegType><Payer>false</Payer><Currency>USD</Currency><DayCounter>A360</DayCounter><PaymentConvention>MF</PaymentConvention><PaymentLag>2D</PaymentLag>
      <Notionals><Notional>10000000</Notional></Notionals>
      <ScheduleData><Rules><StartDate>2026-06-25</StartDate><EndDate>2031-06-25</EndDate><Tenor>1Y</Tenor><Calendar>US-SOFR</Calendar><Convention>MF</Convention></Rules></ScheduleData>
      <FloatingLegData><Index>USD-SOFR</Index></FloatingLegData>
    </LegData></SwapData>
  </Trade>
  <Trade id="listed-dates">
    <TradeType>Swap</TradeType><Envelope><CounterParty>ACME</CounterParty><NettingSetId>N</NettingSetId></Envelope>
    <SwapData><LegData>
      <LegType>Fixed</LegType><Payer>true</Payer><Currency>EUR</Currency><DayCounter>A365</DayCounter><PaymentConvention>MF</PaymentConvention>
      <Notionals><Notional>10000000</Notional></Notionals>
      <ScheduleData><Dates><Calendar>NullCalendar</Calendar><Dates><Date>2026-09-15</Date><Date>2027-03-15</Date><Date>2027-09-15</Date><Date>2028-02-15</Date></Dates></Dates></ScheduleData>
      <FixedLegData><Rates><Rate>0.02</Rate></Rates></FixedLegData>
    </LegData><LegData>
      <LegType>Floating</LegType><Payer>false</Payer><Currency>EUR</Currency><DayCounter>A360</DayCounter><PaymentConvention>MF</PaymentConvention>
      <Notionals><Notional>10000000</Notional></Notionals>
      <ScheduleData><Dates><Calendar>NullCalendar</Calendar><Dates><Date>2026-09-15</Date><Date>2027-03-15</Date><Date>2027-09-15</Date><Date>2028-02-15</Date></Dates></Dates></ScheduleData>
      <FloatingLegData><Index>EUR-EURIBOR-6M</Index></FloatingLegData>
    </LegData><LegData>
      <LegType>Cashflow</LegType><Payer>true</Payer><Currency>EUR</Currency><CashflowData><Cashflow><Amount date="2027-01-15">25000</Amount></Cashflow></CashflowData>
    </LegData></SwapData>
  </Trade>
  <Trade id="cross-currency">
    <TradeType>Swap</TradeType><Envelope><CounterParty>ACME</CounterParty><NettingSetId>N</NettingSetId></Envelope>
    <SwapData><LegData>
      <LegType>Fixed</LegType><Payer>true</Payer><Currency>EUR</Currency><DayCounter>A360</DayCounter><PaymentConvention>MF</PaymentConvention><PaymentLag>2</PaymentLag>
      <Notionals><Notional>10000000</Notional><Notional>10000000</Notional><Notional>5000000</Notional><Exchanges><NotionalInitialExchange>true</NotionalInitialExchange><NotionalFinalExchange>true</NotionalFinalExchange><NotionalAmortizingExchange>true</NotionalAmortizingExchange></Exchanges></Notionals>
      <ScheduleData><Rules><StartDate>2026-09-15</StartDate><EndDate>2030-09-15</EndDate><Tenor>3M</Tenor><Calendar>TARGET,US-SOFR</Calendar><Convention>MF</Convention></Rules></ScheduleData>
      <FixedLegData><Rates><Rate>0.02</Rate></Rates></FixedLegData>
    </LegData><LegData>
      <LegType>Floating</LegType><Payer>false</Payer><Currency>USD</Currency><DayCounter>A360</DayCounter><PaymentConvention>MF</PaymentConvention><PaymentLag>2</PaymentLag>
      <Notionals><Notional>11500000</Notional><Notional>11500000</Notional><Notional>5750000</Notional><Exchanges><NotionalInitialExchange>true</NotionalInitialExchange><NotionalFinalExchange>true</NotionalFinalExchange><NotionalAmortizingExchange>true</NotionalAmortizingExchange></Exchanges></Notionals>
      <ScheduleData><Rules><StartDate>2026-09-15</StartDate><EndDate>2030-09-15</EndDate><Tenor>3M</Tenor><Calendar>TARGET,US-SOFR</Calendar><Convention>MF</Convention></Rules></ScheduleData>
      <FloatingLegData><Index>USD-SOFR</Index></FloatingLegData>
    </LegData></SwapData>
  </Trade>
  <Trade id="final-exchange-only">
    <TradeType>Swap</TradeType><Envelope><CounterParty>ACME</CounterParty><NettingSetId>N</NettingSetId></Envelope>
    <SwapData><LegData>
      <LegType>Floating</LegType><Payer>true</Payer><Currency>EUR</Currency><DayCounter>A360</DayCounter><PaymentConvention>MF</PaymentConvention>
      <Notionals><Notional>10000000</Notional><Exchanges><NotionalInitialExchange>false</NotionalInitialExchange><NotionalFinalExchange>true</NotionalFinalExchange></Exchanges></Notionals>
      <ScheduleData><Rules><StartDate>2026-09-15</StartDate><EndDate>2030-09-15</EndDate><Tenor>3M</Tenor><Calendar>TARGET,US-SOFR</Calendar><Convention>MF</Convention></Rules></ScheduleData>
      <FloatingLegData><Index>EUR-EURIBOR-3M</Index></FloatingLegData>
    </LegData><LegData>
      <LegType>Floating</LegType><Payer>false</Payer><Currency>USD</Currency><DayCounter>A360</DayCounter><PaymentConvention>MF</PaymentConvention>
      <Notionals><Notional>11500000</Notional><Exchanges><NotionalInitialExchange>false</NotionalInitialExchange><NotionalFinalExchange>true</NotionalFinalExchange></Exchanges></Notionals>
      <ScheduleData><Rules><StartDate>2026-09-15</StartDate><EndDate>2030-09-15</EndDate><Tenor>3M</Tenor><Calendar>TARGET,US-SOFR</Calendar><Convention>MF</Convention></Rules></ScheduleData>
      <FloatingLegData><Index>USD-SOFR</Index></FloatingLegData>
    </LegData></SwapData>
  </Trade>
  <Trade id="resetting">
    <TradeType>Swap</TradeType><Envelope><CounterParty>ACME</CounterParty><NettingSetId>N</NettingSetId></Envelope>
    <SwapData><LegData>
      <LegType>Floating</LegType><Payer>true</Payer><Currency>EUR</Currency><DayCounter>A360</DayCounter><PaymentConvention>MF</PaymentConvention>
      <Notionals><Notional>10000000</Notional><Exchanges><NotionalInitialExchange>true</NotionalInitialExchange><NotionalFinalExchange>true</NotionalFinalExchange></Exchanges></Notionals>
      <ScheduleData><Rules><StartDate>2026-09-15</StartDate><EndDate>2030-09-15</EndDate><Tenor>3M</Tenor><Calendar>TARGET,US-SOFR</Calendar><Convention>MF</Convention></Rules></ScheduleData>
      <FloatingLegData><Index>EUR-EURIBOR-3M</Index></FloatingLegData>
    </LegData><LegData>
      <LegType>Floating</LegType><Payer>false</Payer><Currency>USD</Currency><DayCounter>A360</DayCounter><PaymentConvention>MF</PaymentConvention>
      <Notionals><Notional>11000000</Notional><FXReset><ForeignCurrency>EUR</ForeignCurrency><ForeignAmount>10000000</ForeignAmount><FXIndex>FX-ECB-EUR-USD</FXIndex></FXReset><Exchanges><NotionalInitialExchange>true</NotionalInitialExchange><NotionalFinalExchange>true</NotionalFinalExchange></Exchanges></Notionals>
      <ScheduleData><Rules><StartDate>2026-09-15</StartDate><EndDate>2030-09-15</EndDate><Tenor>3M</Tenor><Calendar>TARGET,US-SOFR</Calendar><Convention>MF</Convention></Rules></ScheduleData>
      <FloatingLegData><Index>USD-SOFR</Index><Spreads><Spread>0.004</Spread></Spreads></FloatingLegData>
    </LegData></SwapData>
  </Trade>
  <Trade id="resetting-from-the-start">
    <TradeType>Swap</TradeType><Envelope><CounterParty>ACME</CounterParty><NettingSetId>N</NettingSetId></Envelope>
    <SwapData><LegData>
      <LegType>Floating</LegType><Payer>true</Payer><Currency>EUR</Currency><DayCounter>A360</DayCounter><PaymentConvention>MF</PaymentConvention>
      <Notionals><Notional>10000000</Notional><Exchanges><NotionalInitialExchange>true</NotionalInitialExchange><NotionalFinalExchange>true</NotionalFinalExchange></Exchanges></Notionals>
      <ScheduleData><Rules><StartDate>2026-09-15</StartDate><EndDate>2030-09-15</EndDate><Tenor>3M</Tenor><Calendar>TARGET,US-SOFR</Calendar><Convention>MF</Convention></Rules></ScheduleData>
      <FloatingLegData><Index>EUR-EURIBOR-3M</Index></FloatingLegData>
    </LegData><LegData>
      <LegType>Floating</LegType><Payer>false</Payer><Currency>USD</Currency><DayCounter>A360</DayCounter><PaymentConvention>MF</PaymentConvention>
      <Notionals><FXReset><ForeignCurrency>EUR</ForeignCurrency><ForeignAmount>10000000</ForeignAmount><FXIndex>FX-ECB-EUR-USD</FXIndex></FXReset><Exchanges><NotionalInitialExchange>true</NotionalInitialExchange><NotionalFinalExchange>true</NotionalFinalExchange></Exchanges></Notionals>
      <ScheduleData><Rules><StartDate>2026-09-15</StartDate><EndDate>2030-09-15</EndDate><Tenor>3M</Tenor><Calendar>TARGET,US-SOFR</Calendar><Convention>MF</Convention></Rules></ScheduleData>
      <FloatingLegData><Index>USD-SOFR</Index><Spreads><Spread>0.004</Spread></Spreads></FloatingLegData>
    </LegData></SwapData>
  </Trade>
  <Trade id="fra">
    <TradeType>ForwardRateAgreement</TradeType><Envelope><CounterParty>ACME</CounterParty><NettingSetId>N</NettingSetId></Envelope>
    <ForwardRateAgreementData><StartDate>2027-01-06</StartDate><EndDate>2027-07-06</EndDate><Currency>EUR</Currency><Index>EUR-EURIBOR-6M</Index><LongShort>Short</LongShort><Strike>0.02</Strike><Notional>10000000</Notional></ForwardRateAgreementData>
  </Trade>
  <Trade id="sold-swaption">
    <TradeType>Swaption</TradeType><Envelope><CounterParty>ACME</CounterParty><NettingSetId>N</NettingSetId></Envelope>
    <SwaptionData>
      <OptionData><LongShort>Short</LongShort><OptionType>Call</OptionType><Style>European</Style><Settlement>Cash</Settlement><ExerciseDates><ExerciseDate>2028-03-13</ExerciseDate></ExerciseDates><Premiums><Premium><Amount>90000</Amount><Currency>EUR</Currency><PayDate>2026-09-15</PayDate></Premium></Premiums></OptionData>
    <LegData>
      <LegType>Fixed</LegType><Payer>true</Payer><Currency>EUR</Currency><DayCounter>30/360</DayCounter><PaymentConvention>MF</PaymentConvention>
      <Notionals><Notional>10000000</Notional></Notionals>
      <ScheduleData><Rules><StartDate>2028-03-15</StartDate><EndDate>2033-03-15</EndDate><Tenor>1Y</Tenor><Calendar>TARGET</Calendar><Convention>MF</Convention></Rules></ScheduleData>
      <FixedLegData><Rates><Rate>0.028</Rate></Rates></FixedLegData>
    </LegData><LegData>
      <LegType>Floating</LegType><Payer>false</Payer><Currency>EUR</Currency><DayCounter>A360</DayCounter><PaymentConvention>MF</PaymentConvention>
      <Notionals><Notional>10000000</Notional></Notionals>
      <ScheduleData><Rules><StartDate>2028-03-15</StartDate><EndDate>2033-03-15</EndDate><Tenor>6M</Tenor><Calendar>TARGET</Calendar><Convention>MF</Convention></Rules></ScheduleData>
      <FloatingLegData><Index>EUR-EURIBOR-6M</Index></FloatingLegData>
    </LegData></SwaptionData>
  </Trade>
  <Trade id="bermudan">
    <TradeType>Swaption</TradeType><Envelope><CounterParty>ACME</CounterParty><NettingSetId>N</NettingSetId></Envelope>
    <SwaptionData>
      <OptionData><LongShort>Long</LongShort><OptionType>Call</OptionType><Style>Bermudan</Style><Settlement>Physical</Settlement><ExerciseDates><ExerciseDate>2028-03-15</ExerciseDate><ExerciseDate>2030-03-15</ExerciseDate><ExerciseDate>2031-03-15</ExerciseDate></ExerciseDates><NoticePeriod>20D</NoticePeriod><NoticeCalendar>TARGET</NoticeCalendar></OptionData>
    <LegData>
      <LegType>Fixed</LegType><Payer>false</Payer><Currency>EUR</Currency><DayCounter>30/360</DayCounter><PaymentConvention>MF</PaymentConvention>
      <Notionals><Notional>10000000</Notional></Notionals>
      <ScheduleData><Rules><StartDate>2028-03-15</StartDate><EndDate>2033-03-15</EndDate><Tenor>1Y</Tenor><Calendar>TARGET</Calendar><Convention>MF</Convention></Rules></ScheduleData>
      <FixedLegData><Rates><Rate>0.028</Rate></Rates></FixedLegData>
    </LegData><LegData>
      <LegType>Floating</LegType><Payer>true</Payer><Currency>EUR</Currency><DayCounter>A360</DayCounter><PaymentConvention>MF</PaymentConvention>
      <Notionals><Notional>10000000</Notional></Notionals>
      <ScheduleData><Rules><StartDate>2028-03-15</StartDate><EndDate>2033-03-15</EndDate><Tenor>6M</Tenor><Calendar>TARGET</Calendar><Convention>MF</Convention></Rules></ScheduleData>
      <FloatingLegData><Index>EUR-EURIBOR-6M</Index></FloatingLegData>
    </LegData></SwaptionData>
  </Trade>
  <Trade id="cap">
    <TradeType>CapFloor</TradeType><Envelope><CounterParty>ACME</CounterParty><NettingSetId>N</NettingSetId></Envelope>
    <CapFloorData><LongShort>Long</LongShort><LegData>
      <LegType>Floating</LegType><Payer>false</Payer><Currency>EUR</Currency><DayCounter>A360</DayCounter><PaymentConvention>MF</PaymentConvention>
      <Notionals><Notional>10000000</Notional></Notionals>
      <ScheduleData><Rules><StartDate>2026-12-15</StartDate><EndDate>2030-12-15</EndDate><Tenor>6M</Tenor><Calendar>TARGET</Calendar><Convention>MF</Convention></Rules></ScheduleData>
      <FloatingLegData><Index>EUR-EURIBOR-6M</Index><Spreads><Spread>0.002</Spread></Spreads></FloatingLegData>
    </LegData><Caps><Cap>0.02</Cap><Cap>0.025</Cap><Cap>0.03</Cap></Caps></CapFloorData>
  </Trade>
  <Trade id="sold-collar">
    <TradeType>CapFloor</TradeType><Envelope><CounterParty>ACME</CounterParty><NettingSetId>N</NettingSetId></Envelope>
    <CapFloorData><LongShort>Short</LongShort><LegData>
      <LegType>Floating</LegType><Payer>false</Payer><Currency>EUR</Currency><DayCounter>A360</DayCounter><PaymentConvention>MF</PaymentConvention>
      <Notionals><Notional>10000000</Notional></Notionals>
      <ScheduleData><Rules><StartDate>2026-12-15</StartDate><EndDate>2030-12-15</EndDate><Tenor>6M</Tenor><Calendar>TARGET</Calendar><Convention>MF</Convention></Rules></ScheduleData>
      <FloatingLegData><Index>EUR-EURIBOR-6M</Index></FloatingLegData>
    </LegData><Caps><Cap>0.04</Cap></Caps><Floors><Floor>0.025</Floor></Floors></CapFloorData>
  </Trade>
  <Trade id="fx-forward">
    <TradeType>FxForward</TradeType><Envelope><CounterParty>ACME</CounterParty><NettingSetId>N</NettingSetId></Envelope>
    <FxForwardData><ValueDate>2028-03-05</ValueDate><BoughtCurrency>EUR</BoughtCurrency><BoughtAmount>10000000</BoughtAmount><SoldCurrency>USD</SoldCurrency><SoldAmount>12000000</SoldAmount></FxForwardData>
  </Trade>
  <Trade id="ndf">
    <TradeType>FxForward</TradeType><Envelope><CounterParty>ACME</CounterParty><NettingSetId>N</NettingSetId></Envelope>
    <FxForwardData><ValueDate>2028-03-09</ValueDate><BoughtCurrency>EUR</BoughtCurrency><BoughtAmount>10000000</BoughtAmount><SoldCurrency>USD</SoldCurrency><SoldAmount>12000000</SoldAmount>
      <Settlement>Cash</Settlement><SettlementData><Currency>USD</Currency><FXIndex>FX-ECB-EUR-USD</FXIndex><Date>2028-03-09</Date></SettlementData></FxForwardData>
  </Trade>
  <Trade id="fx-swap">
    <TradeType>FxSwap</TradeType><Envelope><CounterParty>ACME</CounterParty><NettingSetId>N</NettingSetId></Envelope>
    <FxSwapData><NearDate>2026-09-15</NearDate><NearBoughtCurrency>EUR</NearBoughtCurrency><NearBoughtAmount>10000000</NearBoughtAmount><NearSoldCurrency>USD</NearSoldCurrency><NearSoldAmount>11700000</NearSoldAmount>
      <FarDate>2028-09-15</FarDate><FarBoughtAmount>12500000</FarBoughtAmount><FarSoldAmount>9900000</FarSoldAmount></FxSwapData>
  </Trade>
  <Trade id="fx-option">
    <TradeType>FxOption</TradeType><Envelope><CounterParty>ACME</CounterParty><NettingSetId>N</NettingSetId></Envelope>
    <FxOptionData>
      <OptionData><LongShort>Short</LongShort><OptionType>Put</OptionType><Style>European</Style><Settlement>Physical</Settlement><ExerciseDates><ExerciseDate>2028-03-07</ExerciseDate></ExerciseDates><PremiumAmount>50000</PremiumAmount><PremiumCurrency>USD</PremiumCurrency><PremiumPayDate>2026-07-02</PremiumPayDate></OptionData>
    <BoughtCurrency>EUR</BoughtCurrency><BoughtAmount>10000000</BoughtAmount><SoldCurrency>USD</SoldCurrency><SoldAmount>12000000</SoldAmount></FxOptionData>
  </Trade>
  <Trade id="equity-forward">
    <TradeType>EquityForward</TradeType><Envelope><CounterParty>ACME</CounterParty><NettingSetId>N</NettingSetId></Envelope>
    <EquityForwardData><LongShort>Short</LongShort><Maturity>2028-03-05</Maturity><Name>SPX</Name><Currency>USD</Currency><Strike>6900</Strike><Quantity>1000</Quantity></EquityForwardData>
  </Trade>
  <Trade id="equity-option">
    <TradeType>EquityOption</TradeType><Envelope><CounterParty>ACME</CounterParty><NettingSetId>N</NettingSetId></Envelope>
    <EquityOptionData>
      <OptionData><LongShort>Long</LongShort><OptionType>Put</OptionType><Style>European</Style><Settlement>Cash</Settlement><ExerciseDates><ExerciseDate>2028-03-07</ExerciseDate></ExerciseDates></OptionData>
    <Underlying><Type>Equity</Type><Name>SPX</Name></Underlying><Currency>USD</Currency><Strike>6500</Strike><Quantity>1000</Quantity></EquityOptionData>
  </Trade>
  <Trade id="commodity-forward">
    <TradeType>CommodityForward</TradeType><Envelope><CounterParty>ACME</CounterParty><NettingSetId>N</NettingSetId></Envelope>
    <CommodityForwardData><Position>Long</Position><Maturity>2028-03-07</Maturity><Name>GOLD</Name><Currency>USD</Currency><Strike>4100</Strike><Quantity>2000</Quantity></CommodityForwardData>
  </Trade>
  <Trade id="commodity-option">
    <TradeType>CommodityOption</TradeType><Envelope><CounterParty>ACME</CounterParty><NettingSetId>N</NettingSetId></Envelope>
    <CommodityOptionData>
      <OptionData><LongShort>Long</LongShort><OptionType>Call</OptionType><Style>European</Style><Settlement>Cash</Settlement><ExerciseDates><ExerciseDate>2028-03-07</ExerciseDate></ExerciseDates></OptionData>
    <Name>GOLD</Name><Currency>USD</Currency><Strike>4300</Strike><Quantity>2000</Quantity></CommodityOptionData>
  </Trade>
  <Trade id="commodity-swap">
    <TradeType>CommoditySwap</TradeType><Envelope><CounterParty>ACME</CounterParty><NettingSetId>N</NettingSetId></Envelope>
    <SwapData><LegData>
      <LegType>CommodityFixed</LegType><Payer>true</Payer><Currency>USD</Currency><PaymentConvention>F</PaymentConvention><PaymentLag>5</PaymentLag>
      <ScheduleData><Rules><StartDate>2027-01-01</StartDate><EndDate>2027-12-31</EndDate><Tenor>1M</Tenor><Calendar>US</Calendar><Convention>U</Convention><Rule>Backward</Rule><FirstDate>2027-01-31</FirstDate></Rules></ScheduleData>
      <CommodityFixedLegData><Quantities><Quantity>200</Quantity></Quantities><Prices><Price>4050</Price></Prices></CommodityFixedLegData>
    </LegData><LegData>
      <LegType>CommodityFloating</LegType><Payer>false</Payer><Currency>USD</Currency><PaymentConvention>F</PaymentConvention><PaymentLag>5</PaymentLag>
      <ScheduleData><Rules><StartDate>2027-01-01</StartDate><EndDate>2027-12-31</EndDate><Tenor>1M</Tenor><Calendar>US</Calendar><Convention>U</Convention><Rule>Backward</Rule><FirstDate>2027-01-31</FirstDate></Rules></ScheduleData>
      <CommodityFloatingLegData><Name>GOLD</Name><PriceType>Spot</PriceType><Quantities><Quantity>200</Quantity></Quantities><PricingCalendar>US</PricingCalendar><IsAveraged>true</IsAveraged></CommodityFloatingLegData>
    </LegData></SwapData>
  </Trade>
</Portfolio>
