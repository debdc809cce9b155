<c74object name="oscfollower.cue" module="oscfollower" category="oscfollower">
	<digest>bang when one cue fires</digest>
	<description>bang when one cue fires</description>
	<inletlist />
	<outletlist>
		<outlet id="0">
			<digest>A bang when it fires.</digest>
		</outlet>
		<outlet id="1">
			<digest>A bang when it is chased after a jump.</digest>
		</outlet>
	</outletlist>
	<objarglist>
		<objarg name="cue" optional="0" type="atom">
			<digest>The cue's number or name.</digest>
			<description>The cue's number or name.</description>
		</objarg>
		<objarg name="port" optional="1" type="int">
			<digest>The daemon's port, 9000 if left out (its --port).</digest>
			<description>The daemon's port, 9000 if left out (its --port).</description>
		</objarg>
	</objarglist>
</c74object>
